/** Recognises a script that pastes the headers into one file. */
import { fileName } from '../../paths.js';
import type { Span } from '../../source/text.js';
import { namesIn } from './names.js';
import type { Statement } from './statements.js';

export interface Amalgamation {
  at: Span;
  /** It finds their guards by a pattern. */
  matchesGuards?: true;
  /** It looks for `#pragma once`, and may paste a header without it again and again. */
  matchesPragma?: true;
}

const SAYS_AMALGAMATION = /amalgam|single[-_ ]?(header|include)/i;
const SUGGESTS_PASTING =
  /single[-_ ]?file|one[-_ ]?(header|file)|combine|concat|flatten|bundle|merge|join|inline|fuse|unif[yi]|pack/i;
const MATCHES_INCLUDES = /#(\\s[*+]| [*+]|\[[^\]\n]{1,12}\]+[*+])?include.{0,16}(\.[*+]|\[\^|\\w|\\S|\[["<])/;
/** A test for one header by its name follows no includes. */
const TESTS_FOR_INCLUDE = /(starts_?with|hasprefix)\W+#include(?! ?\\?["<][\w/]+\.h)/i;
/** A pattern of the shell or of awk for any quoted include. */
const SELECTS_INCLUDES = /#include "('\*|\/)/;
/** It hands on every line that is no include, which a checker of includes has no reason to. */
const COPIES_OTHER_LINES =
  /(\belse\b[\s:{]{1,24}|\*\) *)(print\b\(?|echo|puts)( *["$]{0,2}\w+"?)? *(, *end=|[);}]|$)/m;
const MAX_BRANCH = 600;
/** A program that does nothing else. */
const RUNS_AMALGAMATOR = /^[ \t@]{0,40}quom\s/m;
const MATCHES_GUARDS = /ifndef[^\n]{0,40}(\\w|\\S|\.[*+]|\[A-Z)/;
const MATCHES_PRAGMA = /pragma.{1,14}once/;
const CAT_TO_CODE = /\bcat\s.*>\s*["']?(\$@|\S+\.[ch](pp)?\b)/;
/** As in `open("all.h", "w")`, `Path("all.h").write_text`, `writeFileSync('all.h'` and `file(APPEND all.h`. */
const WRITES_CODE =
  /\.[ch](pp)?["']\)*(, *["'][wa][bt]?["']|\.write)|(\bwrite_?file\w*\([^,\n]{0,80}|\bfile\s*\(\s*(WRITE|APPEND)\s+\S{1,200})\.[ch](pp)?\b/i;
const LISTS_FOLDER = /glob/i;

const DELETES = /\b(g?sub|replace\w*)\s*\(|(?<![\\\w])s[/,|@!:].{0,12}pragma|\bgrep\s+-\w*v|once.{0,8}\/d\b/i;
/** The whole literal, as an item of a list or as what is printed. */
const WRITES_PRAGMA = /(^|[,[]|\b(write\w*|print\w*|echo|append)[ (])[ \t]{0,40}["']#pragma once(\\n)*["']/;
const ASKS = /\b(if|elif|unless|case|when)\b/i;
const BINDS = /\b(\w+) ?=[^=]/;
const MAX_PRAGMA_LINES = 20;

/** A script that only deletes or writes the pragma does as well without one. A variable is judged by its uses. */
function looksForPragma(text: string): boolean {
  const lines = text.split('\n');
  const isIdle = (line: string): boolean =>
    !ASKS.test(line) && (DELETES.test(line) || WRITES_PRAGMA.test(line));
  const isIdleVariable = (line: string): boolean => {
    const name = BINDS.exec(line)?.[1];
    const uses = name ? lines.filter((other) => other !== line && other.includes(name)) : [];
    return uses.length > 0 && uses.every(isIdle);
  };
  const open = lines.filter((line) => MATCHES_PRAGMA.test(line) && !isIdle(line));
  return open.length > MAX_PRAGMA_LINES || !open.every(isIdleVariable);
}

/** A folder's headers are read, by a script that writes code. */
function pastedGlobIn(text: string, statements: Statement[]): Span | undefined {
  const [cats, writes] = [CAT_TO_CODE.test(text), WRITES_CODE.test(text)];
  const isPasted = ({ text: own, ofVariables, handling, sets }: Statement): boolean =>
    (cats && ofVariables === 'read' && (sets !== undefined || /\bcat\s/.test(own))) ||
    (writes && handling === 'read' && LISTS_FOLDER.test(own));
  return statements
    .filter(isPasted)
    .flatMap(({ text: own, start }) => namesIn(own, start))
    .find(({ path }) => path.includes('*'))?.at;
}

/** It says so, or it follows includes and its name or its output suggests it, or it joins a folder's headers. */
export function amalgamationIn(
  text: string,
  path: string,
  statements: Statement[],
): Amalgamation | undefined {
  const follows = MATCHES_INCLUDES.exec(text) ?? TESTS_FOR_INCLUDE.exec(text) ?? SELECTS_INCLUDES.exec(text);
  const runs = RUNS_AMALGAMATOR.exec(text);
  const pastes = ({ index }: RegExpExecArray): boolean =>
    SAYS_AMALGAMATION.test(text) ||
    SUGGESTS_PASTING.test(fileName(path)) ||
    WRITES_CODE.test(text) ||
    COPIES_OTHER_LINES.test(text.slice(index, index + MAX_BRANCH));
  const isOne = SAYS_AMALGAMATION.test(fileName(path)) || runs || (follows && pastes(follows));
  const start = (runs ?? follows)?.index ?? 0;
  const at = isOne ? { start, end: start } : pastedGlobIn(text, statements);
  if (!at) return undefined;
  const amalgamation: Amalgamation = { at };
  if (MATCHES_GUARDS.test(text)) amalgamation.matchesGuards = true;
  if (looksForPragma(text)) amalgamation.matchesPragma = true;
  return amalgamation;
}
