/**
 * The names that a file defines or declares at namespace level. This is no C++ parser: it only has to
 * tell whether two headers are about the same things, and it errs towards finding a name.
 */
import { macroOf, type Token } from '../source/tokens.js';
import type { Structure } from './blocks.js';
import { visitCode } from './brackets.js';

interface Scope {
  kind: 'namespace' | 'enum' | 'opaque';
  /** Such as `db::`. */
  prefix: string;
  /** The statement that goes on after this scope closes. */
  statement: string[];
  outer: Scope | undefined;
  depth: number;
}

const TAGS = new Set(['struct', 'class', 'union', 'enum']);
const NOT_NAMES =
  /^(void|bool|char|short|int|long|float|double|signed|unsigned|const|volatile|final|noexcept|throw|decltype|sizeof|alignas|_?static_assert|asm|__\w+__|__declspec|__packed|__aligned)$/i;
const MAX_STATEMENT = 400;
const MAX_DEPTH = 1000;

function isName(word: string | undefined): word is string {
  return word !== undefined && /^[A-Za-z_$]/.test(word) && !NOT_NAMES.test(word) && !TAGS.has(word);
}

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
      add(scope, scope.kind === 'enum' ? statement.slice(0, 1).find(isName) : declaredName(statement));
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
  const words = withoutTemplateHead(statement);
  const tag = words.findIndex((word) => TAGS.has(word));
  if (
    tag < 0 ||
    words.includes('=') ||
    (words.at(-1) === ')' && isName(declaredName(words.slice(tag + 2))))
  ) {
    define(declaredName(words));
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

function withoutTemplateHead(words: string[]): string[] {
  const start = words.indexOf('template');
  if (start < 0 || words[start + 1] !== '<') return words;
  let depth = 0;
  const end = words.findIndex((word, index) => {
    if (index > start) depth += word === '<' ? 1 : word === '>' ? -1 : 0;
    return index > start && depth === 0;
  });
  return end < 0 ? [] : withoutTemplateHead(words.slice(end + 1));
}

/** The function, variable or alias that a statement declares. A forward declaration declares none. */
function declaredName(statement: string[]): string | undefined {
  const words = withoutTemplateHead(statement);
  if (words.length < 2 || (TAGS.has(words[0] ?? '') && words.length === 2)) return undefined;
  if (words[0] === 'using') return words[2] === '=' ? words[1] : undefined;
  if (words.includes('operator')) return words.slice(words.indexOf('operator')).join('');
  const stop = words.findIndex(
    (word, index) =>
      word === '=' ||
      word === '[' ||
      (word === '(' && (isName(words[index - 1]) || words[index + 1] === '*')),
  );
  if (words[stop] === '(' && words[stop + 1] === '*') return words.slice(stop).find(isName);
  // A macro call, such as DECLARE_LIST(jobs), is about its argument.
  if (stop === 1 && words[stop] === '(') return words.slice(0, 3).join('');
  const head = stop < 0 ? words : words.slice(0, stop);
  return head.at(-2) === '::' ? head.slice(-3).join('') : head.findLast(isName);
}
