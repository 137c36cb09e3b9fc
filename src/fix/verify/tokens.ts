/** Reduces a preprocessor's output to its tokens, and notes which file each stretch came from. */

export interface Stretch {
  /** As the line marker spells it, one character per byte. */
  file: string;
  /** Where it ends in `tokens`. */
  end: number;
}

export interface TokenStream {
  /** A space stands only where tokens would run together. A directive has a line end on both sides. */
  tokens: Buffer;
  stretches: Stretch[];
  /** The files that were included, and whether each counts as a system header. */
  entered: Map<string, boolean>;
}

const [NEWLINE, SPACE, QUOTE, HASH, APOSTROPHE, BACKSLASH] = [10, 32, 34, 35, 39, 92];
const [OPERATOR, WORD, SEPARATOR, BLANK, LITERAL] = [0, 1, 2, 3, 4];

const CLASSES = Uint8Array.from({ length: 256 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (code <= SPACE) return BLANK;
  if (/[\w$\x80-\xff]/.test(character)) return WORD;
  if (code === QUOTE || code === APOSTROPHE) return LITERAL;
  return '()[]{};,'.includes(character) ? SEPARATOR : OPERATOR;
});

const MARKER = /^#(line)? +\d+(?: +"(.*)")?((?: \d)*)\s*$/s;
const PRAGMA_ONCE = /^#\s*pragma\s+once\s*$/;
const RAW_OPENING = /^"([^\s()\\]{0,16})\(/;

function wordBefore(bytes: Buffer, end: number): string {
  let start = end;
  while (start > 0 && CLASSES[bytes[start - 1] ?? 0] === WORD) start--;
  return start === end ? '' : bytes.toString('latin1', start, end);
}

/** Where the literal that opens at a quote ends. */
export function literalEnd(bytes: Buffer, start: number): number {
  const prefix = wordBefore(bytes, start);
  const quote = bytes[start];
  // As in 1'000.
  if (quote === APOSTROPHE && prefix && !/^(L|u8?|U)$/.test(prefix)) return start + 1;
  const raw = /^(L|u8?|U)?R$/.test(prefix) && RAW_OPENING.exec(bytes.toString('latin1', start, start + 18));
  const closing = raw ? bytes.indexOf(`)${raw[1]}"`, start, 'latin1') : -1;
  if (raw && closing >= 0) return closing + raw[0].length;
  let at = start + 1;
  while (at < bytes.length && bytes[at] !== quote && bytes[at] !== NEWLINE)
    at += bytes[at] === BACKSLASH ? 2 : 1;
  return bytes[at] === quote ? at + 1 : Math.min(at, bytes.length);
}

/** The most bytes that the tokens of an output can take. */
export function roomFor(size: number): number {
  return 2 * size + 2;
}

/** One pass over the bytes, with no strings but for directives: this runs on every unit, twice. */
export function readTokens(
  output: Buffer,
  tokens: Buffer = Buffer.allocUnsafe(roomFor(output.length)),
): TokenStream {
  const stretches: Stretch[] = [];
  const entered = new Map<string, boolean>();
  let file = '';
  let length = 0;
  let last = SEPARATOR;
  let isApart = false;
  const size = output.length;
  for (let at = 0; at < size;) {
    const byte = output[at] as number;
    const kind = CLASSES[byte] as number;
    if (kind === BLANK) {
      isApart = true;
      at++;
    } else if (kind === LITERAL) {
      if (isApart && last === WORD) tokens[length++] = SPACE;
      for (const end = literalEnd(output, at); at < end;) tokens[length++] = output[at++] as number;
      last = SEPARATOR;
    } else if (byte === HASH && startsLine(output, at)) {
      const end = output.indexOf(NEWLINE, at) + 1 || output.length;
      const line = output.toString('latin1', at, end);
      const [marker, isPlain, name, flags = ''] = MARKER.exec(line) ?? [];
      if (name !== undefined) {
        // A `#line` in the source gives a marker too, but without the flag for entering. MSVC has no flags.
        if (isPlain || flags.includes('1')) entered.set(name, flags.includes('3'));
        if (name !== file) stretches.push({ file, end: length });
        file = name;
      } else if (!marker && !PRAGMA_ONCE.test(line)) {
        length += tokens.write(`\n${line.trim()}\n`, length, 'latin1');
        last = SEPARATOR;
      }
      at = end;
    } else {
      if (isApart && kind === last && kind !== SEPARATOR) tokens[length++] = SPACE;
      tokens[length++] = byte;
      last = kind;
      isApart = false;
      at++;
      // Most bytes are the rest of a word.
      if (kind !== WORD) continue;
      for (let next; at < size && CLASSES[(next = output[at] as number)] === WORD; at++)
        tokens[length++] = next;
    }
  }
  stretches.push({ file, end: length });
  return { tokens: tokens.subarray(0, length), stretches, entered };
}

function startsLine(output: Buffer, at: number): boolean {
  while (at > 0 && output[at - 1] !== NEWLINE && CLASSES[output[at - 1] ?? 0] === BLANK) at--;
  return at === 0 || output[at - 1] === NEWLINE;
}

/** A marker's name as bytes. Compilers escape it as a C string. */
export function unescaped(name: string): Buffer {
  const plain = name.replace(/\\([0-7]{3}|.)/g, (_, code: string) =>
    code.length === 3 ? String.fromCharCode(parseInt(code, 8)) : ({ n: '\n', t: '\t' }[code] ?? code),
  );
  return Buffer.from(plain, 'latin1');
}
