/** What an unguarded file holds, as far as that decides whether a compiler accepts it twice. */
import { tokenFrom, type Token } from '../source/tokens.js';
import type { Structure } from './blocks.js';
import type { Body } from './body.js';
import { visitCode } from './brackets.js';

/** A compiler accepts `macros` and `prototypes` twice. */
export type Holdings = 'macros' | 'prototypes' | 'definitions';

/** What the statement that is being read has shown itself to be. */
type Statement = 'open' | 'namespace' | 'declaration' | 'definition';

/** After one of these, `=` gives an alias or a default argument, and no initialiser. */
const DECLARING = new Set(['using', 'template', 'operator', '(']);

function advance(statement: Statement, text: string, previous: string): Statement {
  if (text === '{') return statement === 'namespace' || /^"C(\+\+)?"$/.test(previous) ? 'open' : 'definition';
  if (text === ';' || text === '}') return 'open';
  if (text === 'namespace') return 'namespace';
  if (statement !== 'open') return statement;
  if (text === '=') return 'definition';
  return DECLARING.has(text) ? 'declaration' : 'open';
}

/** Whether the code before a directive, or in all of a file, has a body or an initialiser. */
export function hasDefinitionBefore(structure: Structure, last = structure.directives.length): boolean {
  let defines = false;
  let previous = '';
  visitCode<Statement>(
    structure,
    'open',
    {
      next: (text, from, limit) => (defines ? undefined : tokenFrom(text, from, limit)),
      token(token, statement) {
        const next = advance(statement, token.text, previous);
        defines ||= next === 'definition';
        previous = token.text;
        return next;
      },
    },
    last,
  );
  return defines;
}

export function holdingsOf({ declares, structure }: Body): Holdings {
  if (!declares) return 'macros';
  return hasDefinitionBefore(structure) ? 'definitions' : 'prototypes';
}

const MAX_STATEMENT = 200;
const TYPE = /^(struct|class|union|enum)$/;
const NO_VARIABLE = /^(struct|class|union|enum|typedef|using|\()$/;

const LITERAL_PREFIX = /^(u8|[uUL])?R$/;

function startsData(statement: string[], { text, kind }: Token): boolean {
  if (statement.at(-1) === '=') return text === '{' || kind === 'literal' || LITERAL_PREFIX.test(text);
  return text === '{' && statement.length > 1 && !statement.some((word) => NO_VARIABLE.test(word));
}

/** Such a word may make a function one that every unit can have. A macro may stand for any of them. */
const SHAREABLE = /inline|static|^(template|const(expr|eval)|=|__\w*|[A-Z_][A-Z\d_]{3,})$/;

function startsExternalFunction(statement: string[], { text }: Token): boolean {
  const head = statement.slice(0, Math.max(statement.indexOf('('), 0));
  return text === '{' && head.length > 1 && !head.some((word) => SHAREABLE.test(word) || TYPE.test(word));
}

/** Whether some token outside any class or function passes a test, given the words of its statement before it. */
function hasStatement(structure: Structure, starts: (statement: string[], token: Token) => boolean): boolean {
  let found = false;
  let statement: string[] = [];
  visitCode(structure, 0, {
    next: (text, from, limit) => (found ? undefined : tokenFrom(text, from, limit)),
    token(token, depth) {
      const { text } = token;
      if (depth) return depth + Number('{('.includes(text)) - Number('})'.includes(text));
      const isScope = statement.includes('namespace') || /^"C(\+\+)?"$/.test(statement.at(-1) ?? '');
      found = !isScope && starts(statement, token);
      if ('{};'.includes(text)) statement = [];
      else if (statement.length < MAX_STATEMENT) statement.push(text);
      return Number(text === '(' || (text === '{' && !isScope));
    },
  });
  return found;
}

/** It fills an array, a container or a string outside any class or function, which every user would get a copy of. */
export function hasTable(structure: Structure): boolean {
  return hasStatement(structure, startsData);
}

/** It has the body of a function that a program can have only once. */
export function hasExternalFunction(structure: Structure): boolean {
  return hasStatement(structure, startsExternalFunction);
}
