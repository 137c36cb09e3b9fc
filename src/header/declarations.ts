/** The names that the words of one statement declare, whatever attributes and macros stand around them. */

export const TAGS: ReadonlySet<string> = new Set(['struct', 'class', 'union', 'enum']);
const NOT_NAMES =
  /^(void|bool|char|short|int|long|float|double|signed|unsigned|const|volatile|final|FINAL|noexcept|throw|sizeof|requires|__\w+__|__packed|__PACKED)$/;
/** Their arguments declare nothing. */
const ATTRIBUTE =
  /^(noexcept|throw|requires|(_A|a)lignas|(_S|s)tatic_assert|asm|__(attribute|asm|declspec|aligned)(__)?)$/;
const STORAGE = /^(typedef|extern|static|inline)$/;
const TYPE_OF = /^(decltype|_*typeof_*)$/;
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '<': '>' };

export function isName(word: string | undefined): word is string {
  return word !== undefined && /^[A-Za-z_$]/.test(word) && !NOT_NAMES.test(word) && !TAGS.has(word);
}

function looksLikeMacro(name: string | undefined): boolean {
  return isName(name) && /^_|_$|^[A-Z\d_]+(\(|$)/.test(name);
}

/** The position of the bracket that closes the one at `open`, or -1. */
function closerOf(words: string[], open: number): number {
  const [opener = '', closer] = [words[open], CLOSERS[words[open] ?? '']];
  for (let at = open, depth = 0; at < words.length; at++) {
    if (words[at] === opener) depth++;
    else if (words[at] === closer && --depth === 0) return at;
    else if (words[at] === '(') {
      // What stands in parentheses may be a comparison.
      at = closerOf(words, at);
      if (at < 0) break;
    }
  }
  return -1;
}

/** Without attributes and the head of a template. */
export function plainWords(statement: string[]): string[] {
  let words: string[] = [];
  for (let at = 0; at < statement.length; at++) {
    const [word = '', next] = [statement[at], statement[at + 1]];
    const isHead = word === 'template' && next === '<';
    const isType = next === '(' && TYPE_OF.test(word);
    let close = -1;
    if (word === '[' && next === '[') close = closerOf(statement, at);
    else if (isHead || isType || (next === '(' && ATTRIBUTE.test(word))) close = closerOf(statement, at + 1);
    if (isHead) words = [];
    if (close < 0) words.push(word);
    else if (isType) words.push('int');
    at = Math.max(at, close);
  }
  return words;
}

function withoutTemplateArguments(words: string[]): string[] {
  let close = -1;
  return words.filter((word, at) => {
    if (at > close && word === '<') close = closerOf(words, at);
    return at > close;
  });
}

function isForwardDeclaration(words: string[]): boolean {
  return words.length === 2 && TAGS.has(words[0] ?? '');
}

/** The functions, variables or aliases that plain words declare. A forward declaration declares none. */
export function declaredNames(statement: string[]): string[] {
  if (statement.length < 2 || isForwardDeclaration(statement)) return [];
  if (statement[0] === 'using') return statement[2] === '=' ? statement.slice(1, 2) : [];
  if (statement.includes('operator')) return [statement.slice(statement.indexOf('operator')).join('')];
  const [first = [], ...others] = declaratorsIn(withoutTemplateArguments(statement));
  return [...namesIn(first), ...others.flatMap(namesAfterType)];
}

/** The positions of the words that no parentheses enclose. */
export function outerPositions(words: string[]): number[] {
  let depth = 0;
  return [...words.keys()].filter((at) => {
    if (words[at] === '(') depth++;
    if (words[at] === ')' && depth > 0) depth--;
    return depth === 0;
  });
}

/** What commas separate, up to a constructor's initialisers. */
function declaratorsIn(words: string[]): string[][] {
  const outer = outerPositions(words);
  const end = outer.find((at) => words[at] === ':') ?? words.length;
  const commas = outer.filter((at) => at < end && words[at] === ',');
  return [-1, ...commas].map((comma, index) => words.slice(comma + 1, commas[index] ?? end));
}

function namesIn(words: string[]): string[] {
  const endsHead = (word: string, at: number): boolean =>
    word === '=' ||
    word === '[' ||
    (word === '(' &&
      (isName(words[at - 1]) || words[at + 1] === '*' || words[closerOf(words, at) + 1] === '('));
  const stop = words.findIndex(endsHead);
  if (words[stop] !== '(') return lastNameIn(stop < 0 ? words : words.slice(0, stop));
  const close = closerOf(words, stop);
  const end = close < 0 ? words.length : close;
  return namesAround(words.slice(0, stop), words.slice(stop + 1, end), words.slice(end + 1));
}

function lastNameIn(head: string[]): string[] {
  return head.at(-2) === '::' ? [head.slice(-3).join('')] : head.filter(isName).slice(-1);
}

/** For `head(inside) rest`, where the parentheses may be a function's, a macro's or a declarator's. */
function namesAround(head: string[], inside: string[], rest: string[]): string[] {
  const callee = head.at(-1);
  const isMacro = looksLikeMacro(callee);
  if (inside[0] === '*' || rest[0] === '(') {
    const isPointer = inside.slice(0, -1).includes('*');
    // As in PREFIXED(open)(int flags).
    if (isMacro && !isPointer) return [`${callee}(${inside.join('')})`];
    return namesIn(['int', ...inside]);
  }
  const isBare = head.filter((word) => !STORAGE.test(word)).length === 1;
  if (!isMacro && !isBare) return lastNameIn(head);

  const later = namesAfterType(rest);
  const subject = subjectOf(inside);
  const call = `${callee}(${subject ?? inside.join('')})`;
  // Words such as NORETURN may follow a function whose own name looks like a macro.
  if (later.every(looksLikeMacro)) return isBare ? [call, ...later] : lastNameIn(head);
  // The call of API(status) open() is a type, and that of PRINTF(1, 2) void log() an attribute.
  const isType = later[0] === rest.find((word) => /^\w/.test(word));
  return isType || !subject ? later : [call, ...later];
}

function namesAfterType(rest: string[]): string[] {
  if (!/^[\w*&]/.test(rest[0] ?? '')) return [];
  if (rest[0] === 'using' || isForwardDeclaration(rest)) return declaredNames(rest);
  return namesIn(looksLikeMacro(rest[0]) && rest[1] === '(' ? rest : ['int', ...rest]);
}

/** A call such as DECLARE_LIST(int, db::jobs, 8) is about the first name in it. */
function subjectOf(inside: string[]): string | undefined {
  const start = inside.findIndex(isName);
  if (start < 0) return undefined;
  let end = start + 1;
  while (inside[end] === '::') end += 2;
  return inside.slice(start, end).join('');
}
