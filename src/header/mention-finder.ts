/** Finds macros in a file of any kind: by their role in C-family code, and as plain text elsewhere. */
import { GuardlintError } from '../errors.js';
import { isCode, isProse, startsAsC, type FileKind } from '../source/kinds.js';
import { MAX_USES } from '../source/limits.js';
import { bodyStart, decode, encodingOf } from '../source/text.js';
import { WordSearch, type WordHit } from '../source/word-search.js';
import { classifyHits, isMeantForCompiler, type Mention } from './mentions.js';
import { dialectOf } from './scripts/dialect.js';

const SNIFFED = 1 << 16;

/** One byte per UTF-16 code unit, so that offsets into the bytes are offsets into the text. */
function narrowed(text: string): Buffer {
  return Buffer.from(text.replace(/^\uFEFF/, ' ').replace(/[^\0-\xff]/g, '\xff'), 'latin1');
}

/** Makefiles keep a header's dependencies in a variable that is named as its guard is: `LIST_H = list.h $(NODE_H)`. */
function isVariableOfMake(before: string, after: string): boolean {
  return /\$[({]$/.test(before) || (/(^|[^\\\r]\r?\n)$/.test(before) && /^[ \t]*[:+?]?=/.test(after));
}

interface Searchable {
  bytes: Buffer;
  /** The text, where the bytes are only a stand-in for it. */
  wide: string | undefined;
  isCode: boolean;
}

function searchable(kind: FileKind, original: Buffer): Searchable {
  const encoding = encodingOf(original);
  const wide = encoding && encoding !== 'bytes' ? decode(original)?.text : undefined;
  const bytes = !encoding ? Buffer.alloc(0) : wide === undefined ? original : narrowed(wide);
  const isC = isCode(kind) && (kind !== 'unknown' || startsAsC(bytes.toString('latin1', 0, SNIFFED)));
  return { bytes, wide, isCode: isC };
}

/** It finds the words of a vocabulary, and all that have a guard's usual ending. */
export class MentionFinder {
  private readonly words: WordSearch;

  constructor(vocabulary: string[]) {
    this.words = new WordSearch(vocabulary.flatMap((word) => [word, `D${word}`, `U${word}`]));
  }

  private search({ bytes }: Searchable, onHit: (word: string, offset: number) => void): void {
    const first = bytes[0] === 0xef ? bodyStart(bytes.toString('latin1', 0, 3)) : 0;
    this.words.find(bytes, first, (word, offset) => {
      onHit(word, offset);
      // Compiler flags stick to the name: -DNAME, /UNAME.
      const isFlag = (bytes[offset - 1] === 0x2d || bytes[offset - 1] === 0x2f) && /^[DU]/.test(word);
      if (isFlag) onHit(word.slice(1), offset + 1);
    });
  }

  /** How often each stands anywhere, also in comments. It takes no lexing. */
  wordsIn(kind: FileKind, bytes: Buffer): Map<string, number> {
    const words = new Map<string, number>();
    this.search(searchable(kind, bytes), (word) => words.set(word, (words.get(word) ?? 0) + 1));
    return words;
  }

  mentionsIn(kind: FileKind, path: string, original: Buffer): Mention[] {
    const subject = searchable(kind, original);
    const hits: WordHit[] = [];
    this.search(subject, (word, offset) => {
      if (hits.push({ word, offset }) > MAX_USES)
        throw new GuardlintError(`it names guards more than the limit of ${MAX_USES} times`);
    });
    const text = subject.wide ?? subject.bytes.toString('latin1');
    if (subject.isCode) return classifyHits(text, hits);
    const isMakefile = hits.length > 0 && dialectOf(path, text) === 'make';
    const counts = ({ word, offset }: WordHit): boolean => {
      const before = text.slice(Math.max(offset - 80, 0), offset);
      if (isMakefile)
        return !isVariableOfMake(before, text.slice(offset + word.length, offset + word.length + 80));
      return !isProse(path) || isMeantForCompiler(before);
    };
    return hits.filter(counts).map((hit) => ({ role: 'text', ...hit }));
  }
}
