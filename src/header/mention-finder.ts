/** Finds macros in a file of any kind: by their role in C-family code, and as plain text elsewhere. */
import { once } from '../collections.js';
import { GuardlintError } from '../errors.js';
import { startsAsC, type FileKind } from '../source/kinds.js';
import { MAX_USES } from '../source/limits.js';
import { bodyStart, decode, encodingOf } from '../source/text.js';
import { WordSearch } from '../source/word-search.js';
import { classifyHits, type Mention } from './mentions.js';

const SNIFFED = 1 << 16;

/** One byte per UTF-16 code unit, so that offsets into the bytes are offsets into the text. */
function narrowed(text: string): Buffer {
  return Buffer.from(text.replace(/^\uFEFF/, ' ').replace(/[^\0-\xff]/g, '\xff'), 'latin1');
}

export function mentionFinder(words: string[]): (kind: FileKind, bytes: Buffer) => Mention[] {
  const known = new Set(words);
  const inCode = new WordSearch(words);
  // Compiler flags stick to the name: -DNAME, /UNAME.
  const inText = once(() => new WordSearch(words.flatMap((word) => [word, `D${word}`, `U${word}`])));

  return (kind, original) => {
    const encoding = encodingOf(original);
    if (!encoding) return [];
    const wide = encoding === 'bytes' ? undefined : decode(original)?.text;
    const bytes = wide === undefined ? original : narrowed(wide);
    const first = bodyStart(bytes.toString('latin1', 0, 3));
    if (kind === 'other' || (kind === 'unknown' && !startsAsC(bytes.toString('latin1', 0, SNIFFED)))) {
      return inText()
        .find(bytes, first)
        .flatMap(({ word, offset }): Mention[] => {
          if (known.has(word)) return [{ word, offset, role: 'text' }];
          const isFlag = /[-/]/.test(bytes.toString('latin1', Math.max(offset - 1, 0), offset));
          return isFlag ? [{ word: word.slice(1), offset: offset + 1, role: 'text' }] : [];
        });
    }
    const hits = inCode.find(bytes, first);
    if (hits.length > MAX_USES)
      throw new GuardlintError(`it names guards more than the limit of ${MAX_USES} times`);
    return hits.length ? classifyHits(wide ?? bytes.toString('latin1'), hits) : [];
  };
}
