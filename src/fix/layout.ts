/** Where lines go, and how they leave, so that a fixed file looks as if a person had edited it. */
import {
  headingOf,
  isAboutNextLine,
  isAboutTheFile,
  isAboutWhatFollows,
  isModeLine,
  labelsInclude,
  wordingOf,
} from '../header/banner.js';
import { leadingComments } from '../header/comments.js';
import type { Layout } from '../project/habits/layouts.js';
import { scanDirectives } from '../source/directives.js';
import type { Edit } from '../source/edits.js';
import { beforeLineEnd, isBlankText, lineEnd, lineEndingNear, lineStart, nextLine } from '../source/lines.js';
import { skipTrivia, spliceBefore } from '../source/skip.js';
import { bodyStart, type Span } from '../source/text.js';

function lineEndsIn(text: string, start: number, end: number): number {
  return text.slice(start, end).match(/\r\n?|\n/g)?.length ?? 0;
}

/** A block comment in the first column, a blank line, and a declaration. */
const SET_OFF_COMMENT = /^(\/\*.*| )\*\/\r?\n\r?\n[A-Za-z_]/m;

/** Any comment in the first column, a blank line, and a declaration or a macro. */
const SET_OFF_HEADING = /^(\/\/.*|(\/\*.*| )\*\/)\r?\n\r?\n([A-Za-z_]|#define)/m;

/** Some files leave a blank line below every comment, so there it does not end the file's opening. */
function setsOffLastComment(text: string, comments: Span[], first: number): boolean {
  const body = text.slice(first);
  if (comments.length > 1 && /^\w/.test(body) && SET_OFF_COMMENT.test(body)) return true;
  const paragraphs = text
    .slice(0, first)
    .trim()
    .split(/\n[ \t\r]*\n/);
  const isHeading = paragraphs.length > 1 && headingOf(paragraphs.at(-1) ?? '') !== undefined;
  return isHeading && /^(\w|#define)/.test(body) && SET_OFF_HEADING.test(body);
}

/** Where the first declaration starts, together with the comment that belongs to it. */
export function startOfBody(text: string): number {
  const comments = leadingComments(text);
  const first = skipTrivia(text, bodyStart(text), text.length);
  if (first === text.length) return first;
  const setsOff = setsOffLastComment(text, comments, first);
  const included = /^#\s*(?:include|import)(.*)/.exec(text.slice(first, lineEnd(text, first)))?.[1];
  let start = first;
  let block = first;
  for (let index = comments.length - 1; index >= 0; index--) {
    const comment = comments[index] as Span;
    const words = text.slice(comment.start, comment.end);
    const isLabel = included !== undefined && index > 0 && labelsInclude(words, '');
    const belongs = isAboutWhatFollows(words) || ((setsOff || isLabel) && block === first);
    if (lineEndsIn(text, comment.end, block) > 1 && !belongs) return block;
    // Line comments in a row are one comment.
    const startsDocs = /^\/\/[/!] /.test(text.slice(block, block + 4)) && /^\/\/ /.test(words);
    const continues = text.startsWith('//', comment.start) && text.startsWith('//', block) && !startsDocs;
    if (!continues) start = block;
    if (isAboutTheFile(words)) return start;
    if (block === start && isAboutNextLine(words)) start = comment.start;
    block = comment.start;
  }
  // Above includes, the only comment is about the file, unless it is their label.
  return included === undefined || labelsInclude(text.slice(block, start), included) ? block : start;
}

/** As `startOfBody`, but a comment that other headers have next to their guards stays on that side. */
function startOfBodyLike({ above, below }: Layout, text: string): number {
  const offset = startOfBody(text);
  const comments = leadingComments(text);
  const wordings = comments.map(({ start, end }) => wordingOf(text.slice(start, end)));
  const isRuleAt = (at: number, joint: number): boolean =>
    wordings[at] === undefined &&
    lineEndsIn(text, comments[joint - 1]?.end ?? 0, comments[joint]?.start ?? text.length) < 2;
  const last = above === undefined ? -1 : wordings.indexOf(above);
  let first = below === undefined ? -1 : wordings.indexOf(below);
  if (first > Math.max(last, 0)) {
    while (first - 1 > last && isRuleAt(first - 1, first)) first--;
    return Math.min(offset, comments[first]?.start ?? offset);
  }
  if (last < 0) return offset;
  let next = last + 1;
  while (next < comments.length && isRuleAt(next, next)) next++;
  return Math.max(offset, comments[next]?.start ?? skipTrivia(text, bodyStart(text), text.length));
}

/** Puts lines above what stands at an offset, usually with a blank line below them. */
export function insertAbove(text: string, offset: number, lines: string[], isSetOff = true): Edit {
  const ending = lineEndingNear(text, offset);
  const line = lineStart(text, offset);
  const hasLineToItself = isBlankText(text, { start: line, end: offset });
  const start = hasLineToItself ? line : offset;
  const below = offset === text.length || !isSetOff ? [''] : ['', ''];
  return { start, end: start, text: [...(hasLineToItself ? [] : ['']), ...lines, ...below].join(ending) };
}

/** Puts a new guard's or pragma's lines where the project has them. */
export function insertOpening(text: string, lines: string[], layout: Layout): Edit {
  const { opensFile, isSetOff } = layout;
  const [banner] = leadingComments(text);
  if (opensFile && banner && !isModeLine(text.slice(banner.start, banner.end)))
    return insertAbove(text, banner.start, lines, isSetOff);
  const offset = startOfBodyLike(layout, text);
  const line = lineStart(text, offset);
  const touchesComment =
    line > bodyStart(text) &&
    blankLineBefore(text, line) === undefined &&
    isBlankText(text, { start: line, end: offset });
  return insertAbove(text, offset, isSetOff && touchesComment ? ['', ...lines] : lines);
}

const MODE_LINE_REACH = 3000;

/** Where the comments start that end the file with settings for an editor, which looks for them in the last lines. */
function startOfFooter(text: string): number | undefined {
  if (!isModeLine(text.slice(-MODE_LINE_REACH))) return undefined;
  const comments: Span[] = [];
  scanDirectives(text, {
    onSkipped: (kind, start, end) => kind === 'comment' && comments.push({ start, end }),
  });
  let [start, footer] = [text.length, undefined as number | undefined];
  for (
    let comment = comments.pop();
    comment && isBlankText(text, { start: comment.end, end: start });
    comment = comments.pop()
  ) {
    const line = lineStart(text, comment.start);
    if (!isBlankText(text, { start: line, end: comment.start })) break;
    const touchesFooter = footer === start && lineEndsIn(text, comment.end, start) < 2;
    start = line;
    if (touchesFooter || isModeLine(text.slice(comment.start, comment.end))) footer = line;
  }
  return footer !== undefined && skipTrivia(text, bodyStart(text), footer) < footer ? footer : undefined;
}

/** Puts a new guard's last line at the end, but above the mode lines there. */
export function insertClosing(text: string, line: string): Edit {
  const footer = startOfFooter(text);
  if (footer === undefined) return appendLine(text, line);
  return insertAbove(text, footer, blankLineBefore(text, footer) === undefined ? ['', line] : [line]);
}

/** Puts a line below a directive. */
export function insertBelow(text: string, { end }: Span, line: string): Edit {
  return { start: end, end, text: lineEndingNear(text, end) + line };
}

/** Puts a line at the end, below a blank one. A file that has no final line end still has none. */
export function appendLine(text: string, line: string): Edit {
  let end = text.length;
  while (text.charCodeAt(end - 1) === 0x1a) end--; // The end-of-file mark of DOS stays last.
  const ending = lineEndingNear(text, end);
  const last = lineStart(text, end);
  if (last < end) return { start: end, end, text: ending + ending + line };
  const isSeparated = end === bodyStart(text) || blankLineBefore(text, end) !== undefined;
  return { start: end, end, text: (isSeparated ? '' : ending) + line + ending };
}

/** The start of the line above, if that is blank and does not end a spliced line. */
function blankLineBefore(text: string, start: number): number | undefined {
  if (start <= bodyStart(text)) return undefined;
  const above = lineStart(text, beforeLineEnd(text, start));
  const endsSplice = above > bodyStart(text) && spliceBefore(text, beforeLineEnd(text, above)) >= 0;
  return isBlankText(text, { start: above, end: start }) && !endsSplice ? above : undefined;
}

/** Removes spans. One that is alone on its lines takes them along, and leaves no doubled blank line. */
export function removeSpans(text: string, spans: Span[]): Edit[] {
  const merged: Span[] = [];
  for (const span of [...spans].sort((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last && isBlankText(text, { start: last.end, end: span.start }))
      last.end = Math.max(last.end, span.end);
    else merged.push({ start: span.start, end: span.end });
  }
  return merged.map((span) => ({ ...widened(text, span), text: '' }));
}

function widened(text: string, span: Span): Span {
  let start = lineStart(text, span.start);
  const isFirst = isBlankText(text, { start, end: span.start });
  const isLast = isBlankText(text, { start: span.end, end: lineEnd(text, span.end) });
  if (!isLast) return span;
  if (!isFirst)
    return {
      start: start + text.slice(start, span.start).replace(/[ \t]{1,200}$/, '').length,
      end: span.end,
    };

  let end = nextLine(text, span.end);
  const isAtTop = start === bodyStart(text);
  if (end === text.length) {
    start = blankLineBefore(text, start) ?? start;
    const lacksFinalLineEnd = lineEnd(text, span.end) === text.length;
    const above = beforeLineEnd(text, start);
    const keepsLineEnd =
      start === bodyStart(text) || !lacksFinalLineEnd || blankLineBefore(text, start) !== undefined;
    return { start: keepsLineEnd || /[\r\n\\]/.test(text.charAt(above - 1)) ? start : above, end };
  }
  const after = nextLine(text, end);
  const isBlankBelow = isBlankText(text, { start: end, end: after });
  if (isBlankBelow && (isAtTop || blankLineBefore(text, start) !== undefined)) end = after;
  return { start, end };
}
