/**
 * The names that a file defines or declares at namespace level. This is no C++ parser: it only has to
 * tell whether two headers are about the same things, and it errs towards finding a name.
 */
import { macroOf, type Token } from '../source/tokens.js';
import type { Structure } from './blocks.js';
import { visitCode } from './brackets.js';
import { declaredNames, isName, outerPositions, plainWords, TAGS } from './declarations.js';

interface Scope {
  kind: 'namespace' | 'enum' | 'opaque';
  /** Such as `db::`. */
  prefix: string;
  /** The statement that goes on after this scope closes. */
  statement: string[];
  outer: Scope | undefined;
  depth: number;
}

const MAX_STATEMENT = 400;
const MAX_DEPTH = 1000;

export function findDefinitions(structure: Structure, guard: string | undefined): Set<string> {
  const names = new Set<string>();
  for (const directive of structure.directives) {
    if (/^(cmake|meson)?define(01)?$/.test(directive.name)) names.add(macroOf(structure.text, directive));
    if (directive.name === 'undef') names.delete(macroOf(structure.text, directive));
  }
  if (guard) names.delete(guard);

  let statement: string[] = [];
  const add = (scope: Scope, name: string | undefined): void => void (name && names.add(scope.prefix + name));
  const token = ({ text }: Token, scope: Scope): Scope => {
    if (text === '}') {
      if (scope.kind === 'enum') add(scope, statement[0]);
      statement = [...scope.statement];
      return scope.outer ?? scope;
    }
    if (text === '{' && scope.depth < MAX_DEPTH) {
      const inner =
        scope.kind === 'namespace' ? enter(scope, statement, (name) => add(scope, name)) : opaque(scope, []);
      statement = [];
      return inner;
    }
    if (text === (scope.kind === 'enum' ? ',' : ';') && scope.kind !== 'opaque') {
      const isEnumerator = scope.kind === 'enum';
      const declared = isEnumerator
        ? statement.slice(0, 1).filter(isName)
        : declaredNames(plainWords(statement));
      for (const name of declared) add(scope, name);
      statement = [];
    } else if (scope.kind !== 'opaque' && statement.length < MAX_STATEMENT) statement.push(text);
    return scope;
  };
  visitCode<Scope>(
    structure,
    { kind: 'namespace', prefix: '', statement: [], outer: undefined, depth: 0 },
    { token },
  );
  return names;
}

function opaque(outer: Scope, statement: string[]): Scope {
  return { kind: 'opaque', prefix: outer.prefix, statement, outer, depth: outer.depth + 1 };
}

/** The scope that a `{` opens after the given words. */
function enter(outer: Scope, statement: string[], define: (name: string | undefined) => void): Scope {
  const namespace = statement.lastIndexOf('namespace');
  if (namespace >= 0 || statement.at(-2) === 'extern') {
    const parts = namespace < 0 ? [] : statement.slice(namespace + 1).filter(isName);
    return {
      ...opaque(outer, []),
      kind: 'namespace',
      prefix: outer.prefix + parts.map((part) => `${part}::`).join(''),
    };
  }
  const words = plainWords(statement);
  const tag = outerPositions(words).find((at) => TAGS.has(words[at] ?? '')) ?? -1;
  if (
    tag < 0 ||
    words.includes('=') ||
    (words.at(-1) === ')' && declaredNames(words.slice(tag + 2)).length > 0)
  ) {
    for (const name of declaredNames(words)) define(name);
    return opaque(outer, []);
  }
  const head = words.slice(tag + 1, words.includes(':') ? words.indexOf(':') : undefined);
  const specialised = head.indexOf('<');
  const name = specialised < 0 ? head.findLast(isName) : head.slice(specialised - 1).join('');
  define(name);
  // What follows the body, as in `typedef struct { } name;`, is read as if the type were `int`.
  const scope = opaque(outer, ['int']);
  return words[tag] === 'enum' && !TAGS.has(head[0] ?? '') ? { ...scope, kind: 'enum' } : scope;
}
