/** Reads comments as sentences, wherever their author or a formatter broke the lines. */

/** With what closes one line of a comment and opens the next, as in a box. */
const LINE_BREAK = /[ \t*/]{0,100}\r?\n[ \t*/!]{0,100}/g;
const MAX_LINE = 200;
/** A shorter line is a title or a label. */
const ENDS_IN_SENTENCE = /(?:\S+ +){3}(?:[A-Za-z]+|\S+,)$/;

function runsOn(line: string, next: string): boolean {
  const isShouted = /\b[A-Z]{2,}$/.test(line) && /^[A-Z]{2,}\b/.test(next);
  return (isShouted || /^[a-z#`]/.test(next)) && ENDS_IN_SENTENCE.test(line);
}

/** Joins each line to the one above it, where it goes on with that one's sentence. */
export function unwrapped(comments: string): string {
  let lineStart = 0;
  return comments.replace(LINE_BREAK, (gap: string, at: number) => {
    const line = comments.slice(Math.max(lineStart, at - MAX_LINE), at);
    lineStart = at + gap.length;
    return runsOn(line, comments.slice(lineStart, lineStart + MAX_LINE)) ? ' ' : gap;
  });
}
