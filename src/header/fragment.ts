/** Unguarded files with code that cannot stand at file level. Each reason completes "the header ...". */
import type { Token } from '../source/tokens.js';
import type { Body } from './body.js';

const INNER_KEYWORDS = new Set([
  'friend',
  'virtual',
  'return',
  'case',
  'if',
  'for',
  'while',
  'switch',
  'goto',
]);
const ACCESS = new Set(['public', 'protected', 'private']);

/** What cannot stand at file level is pasted into something else. */
export function isFragment({ structure, outer, imbalance, complete, history }: Body): string | false {
  const [first, second] = outer;
  if (!first) return false;
  if (imbalance !== 0) return 'opens or closes a bracket for the code around it';
  const inner = outer.find(
    ({ text }, index) =>
      (INNER_KEYWORDS.has(text) && !isInBaseList(outer, index)) ||
      (ACCESS.has(text) && outer[index + 1]?.text === ':' && outer[index - 1]?.text !== ':') ||
      isMemberQualifier(outer, index),
  );
  if (inner) return `is a fragment: "${inner.text}" stands outside any class or function`;
  const changed = outer.find((_, index) => assignsVariable(outer, index));
  if (changed) return `is a fragment: it assigns to ${changed.text} outside any function`;
  const object = outer.find((_, index) => /^\w+ (\.|->) \w+ \(/.test(statementAt(outer, index, 4)));
  if (object) return `is a fragment: it calls a method of ${object.text} outside any function`;
  const call = outer.find((_, index) => callsDeclaredFunction(outer, index));
  if (call && !history.has(call.text)) return `is a fragment: it calls ${call.text} outside any function`;
  const startsAsData =
    first.kind === 'number' ||
    first.kind === 'literal' ||
    (second?.kind === 'literal' && second.start === first.end) ||
    ['{', '.', ','].includes(first.text) ||
    (first.text === '[' && !isAttribute(structure.text, first));
  const isString =
    complete && outer.some(({ kind }) => kind === 'literal') && outer.every(({ kind }) => kind !== 'mark');
  const isList = startsAsData || isString || second?.text === ',' || (complete && outer.at(-1)?.text === ',');
  return isList && 'is a fragment of an initialiser or a list';
}

function isAttribute(text: string, { start }: Token): boolean {
  return text.startsWith('[[', start);
}

/** As `virtual` is in `class Boat : public virtual Craft`. */
function isInBaseList(outer: Token[], index: number): boolean {
  const before = outer[index - 1]?.text ?? '';
  return outer[index]?.text === 'virtual' && (ACCESS.has(before) || before === ':' || before === ',');
}

/** The words from the start of a statement on. */
function statementAt(outer: Token[], index: number, length: number): string {
  const isStart = outer[index]?.kind === 'word' && (index === 0 || outer[index - 1]?.text === ';');
  return isStart
    ? outer
        .slice(index, index + length)
        .map(({ text }) => text)
        .join(' ')
    : '';
}

/** A declaration has a type before its name. */
function assignsVariable(outer: Token[], index: number): boolean {
  return /^\w+ (\[ \] |(\.|->) \w+ )?([-+*/|&^] )?= /.test(statementAt(outer, index, 7));
}

/** It is a statement, unless a macro has such a name. */
export function callsOutsideFunction({ outer, history }: Body): string | false {
  const call = outer.find(
    ({ text }, index) =>
      /^[a-z]\w* \( \) ;$/.test(statementAt(outer, index, 4)) &&
      !/^(static_assert|asm)$/.test(text) &&
      !history.has(text),
  );
  return call !== undefined && `calls ${call.text} outside any function`;
}

/** `void start(void); start();` */
function callsDeclaredFunction(outer: Token[], index: number): boolean {
  const at = (offset: number): string => outer[index + offset]?.text ?? '';
  if (at(-1) !== ';' || at(0) !== at(-4) || !/^[a-z]/.test(at(0))) return false;
  return outer[index - 5]?.kind === 'word' && at(-3) === '(' && at(1) === '(' && at(3) === ';';
}

/** `f() const {` without a class name before `f` declares a member. */
function isMemberQualifier(outer: Token[], index: number): boolean {
  const at = (offset: number): string => outer[index + offset]?.text ?? '';
  const isQualifier = at(0) === 'const' && at(-1) === ')' && (at(1) === '{' || at(1) === ';');
  if (!isQualifier) return false;
  for (let back = -3; back > -8 && !['', ';', '}'].includes(at(back)); back--)
    if (at(back) === '::') return false;
  return true;
}
