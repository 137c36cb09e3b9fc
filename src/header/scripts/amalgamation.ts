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
const TESTS_FOR_INCLUDE = /(starts_?with|hasprefix)\W+#include/i;
const MATCHES_GUARDS = /ifndef[^\n]{0,40}(\\w|\\S|\.[*+]|\[A-Z)/;
const MATCHES_PRAGMA = /pragma.{1,14}once/;
const CAT_TO_CODE = /\bcat\s.*>\s*["']?(\$@|\S+\.[ch](pp)?\b)/;
/** As in `open("all.h", "w")`, `Path("all.h").write_text`, `writeFileSync('all.h'` and `file(APPEND all.h`. */
const WRITES_CODE =
  /\.[ch](pp)?["']\)*(, *["'][wa][bt]?["']|\.write)|(\bwrite_?file\w*\([^,\n]{0,80}|\bfile\s*\(\s*(WRITE|APPEND)\s+\S{1,200})\.[ch](pp)?\b/i;
const LISTS_FOLDER = /glob/i;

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
  const follows = MATCHES_INCLUDES.exec(text) ?? TESTS_FOR_INCLUDE.exec(text);
  const isOne =
    SAYS_AMALGAMATION.test(fileName(path)) ||
    (follows &&
      (SAYS_AMALGAMATION.test(text) || SUGGESTS_PASTING.test(fileName(path)) || WRITES_CODE.test(text)));
  const start = follows?.index ?? 0;
  const at = isOne ? { start, end: start } : pastedGlobIn(text, statements);
  if (!at) return undefined;
  const amalgamation: Amalgamation = { at };
  if (MATCHES_GUARDS.test(text)) amalgamation.matchesGuards = true;
  if (MATCHES_PRAGMA.test(text)) amalgamation.matchesPragma = true;
  return amalgamation;
}
