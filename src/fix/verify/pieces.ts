/**
 * Cuts a unit's tokens into pieces, so that "it lost nothing but repeats" becomes "it has all its old pieces".
 * Only a whole declaration can be a repeat. The same fields in a second struct, or the same statement twice
 * in a function, are other pieces.
 */
import { append } from '../../collections.js';
import { literalEnd, type TokenStream } from './tokens.js';

/** Hashes, by the file that they came from. */
export type Pieces = Map<string, number[] | Float64Array>;

interface Scope {
  hash: number;
  /** A namespace or an `extern "C"`: what stands in it is a declaration still. */
  isOpen: boolean;
}

const [NEWLINE, QUOTE, APOSTROPHE, COMMA, SEMICOLON, OPEN, CLOSE] = [10, 34, 39, 44, 59, 123, 125];
const LOW = 2 ** 21;

/** These hashes have 53 bits, which a number holds exactly. */
function hashOf(bytes: Buffer, start: number, end: number): number {
  let high = 0x811c9dc5;
  let low = 0x1b873593;
  for (let at = start; at < end; at++) {
    const byte = bytes[at] as number;
    high = Math.imul(high ^ byte, 0x01000193);
    low = Math.imul((low << 5) + (low >>> 27) + byte, 0x85ebca6b);
  }
  return (high >>> 0) * LOW + (low >>> 11);
}

function mix(a: number, b: number): number {
  const high = Math.imul(Math.imul(a / LOW, 0xcc9e2d51) ^ (b / LOW), 0x85ebca6b) + (a | 0);
  const low = Math.imul(Math.imul(a, 0x1b873593) ^ b, 0xc2b2ae35) + high;
  return ((high ^ (high >>> 15)) >>> 0) * LOW + (low >>> 11);
}

function hashOfText(text: string): number {
  return hashOf(Buffer.from(text), 0, Buffer.byteLength(text));
}

class Cutter {
  readonly pieces = new Map<string, number[]>();
  private readonly scopes: Scope[] = [];
  /** How `#pragma pack` stands, innermost last. It changes what a declaration means. */
  private readonly packing = [0];
  /** The declaration being read: its text outside braces, and what it has inside them. */
  private outline = 0;
  private inner: { file: string; hash: number }[] = [];
  private endsAtBrace = false;
  private start = 0;

  constructor(private readonly tokens: Buffer) {}

  private get isAtTop(): boolean {
    return this.scopes.at(-1)?.isOpen ?? true;
  }

  skipTo(end: number): void {
    this.start = end;
  }

  read(file: string, from: number, to: number): void {
    const { tokens } = this;
    for (let at = from; at < to; at++) {
      const byte = tokens[at];
      if (byte === QUOTE || byte === APOSTROPHE) at = literalEnd(tokens, at) - 1;
      else if (byte === NEWLINE) at = this.directive(file, at);
      else if (byte === OPEN) this.open(file, at);
      else if (byte === CLOSE) this.close(file, at);
      else if (byte === SEMICOLON || (byte === COMMA && !this.isAtTop)) {
        this.cut(file, at);
        if (this.isAtTop) this.finish(file);
      }
    }
  }

  /** Takes the text up to a separator, and gives its hash within the present scope. */
  private cut(file: string, end: number): number {
    const hash = mix(this.scopes.at(-1)?.hash ?? 0, hashOf(this.tokens, this.start, end));
    if (this.isAtTop) this.outline = mix(this.outline, hash);
    else if (end > this.start) this.inner.push({ file, hash });
    this.start = end + 1;
    return hash;
  }

  private open(file: string, at: number): void {
    const head = this.isAtTop ? this.tokens.toString('latin1', this.start, at) : undefined;
    const isLinkage = head !== undefined && /^extern ?"C(\+\+)?"$/.test(head);
    const isOpen = isLinkage || /^(export |inline )*namespace\b/.test(head ?? '');
    const hash = this.cut(file, at);
    if (head !== undefined) this.endsAtBrace = !head || (head.includes('(') && !head.endsWith('='));
    if (isOpen) this.outline = 0;
    this.scopes.push({ hash: isLinkage ? (this.scopes.at(-1)?.hash ?? 0) : hash, isOpen });
  }

  private close(file: string, at: number): void {
    if (this.isAtTop) this.skipTo(at + 1);
    else this.cut(file, at);
    if (this.scopes.pop()?.isOpen === false && this.isAtTop && this.endsAtBrace) this.finish(file);
  }

  /** Gives the place of the directive's closing line end. */
  private directive(file: string, at: number): number {
    const end = Math.max(this.tokens.indexOf(NEWLINE, at + 1), at);
    const text = this.tokens.toString('latin1', at + 1, end).replace(/\s/g, '');
    const [, action, size] = /^#pragmapack\((push|pop)?,?(.*)\)/.exec(text) ?? [];
    const { packing } = this;
    if (action === 'push') packing.push(packing.at(-1) ?? 0);
    if (action === 'pop' && packing.length > 1) packing.pop();
    else if (size || (size === '' && !action)) packing[packing.length - 1] = size ? hashOfText(size) : 0;
    // In the midst of a declaration, it is part of that.
    if (this.isAtTop && this.start === at) {
      append(this.pieces, file, hashOfText(text));
      this.skipTo(end + 1);
    }
    return end;
  }

  finish(file: string): void {
    const declaration = mix(this.outline, this.packing.at(-1) ?? 0);
    append(this.pieces, file, declaration);
    const seen = new Map<number, number>();
    for (const { file: from, hash } of this.inner) {
      const count = (seen.get(hash) ?? 0) + 1;
      seen.set(hash, count);
      append(this.pieces, from, mix(mix(declaration, hash), count));
    }
    this.outline = 0;
    this.inner = [];
  }

  /** Text that no separator closes, as in assembly. */
  end(file: string): void {
    if (this.start >= this.tokens.length && !this.inner.length) return;
    this.cut(file, this.tokens.length);
    this.finish(file);
  }
}

/** What system headers declare depends on their order, so each of them is one piece: its name. */
export function piecesOf({ tokens, stretches }: TokenStream, isSystem: (file: string) => boolean): Pieces {
  const cutter = new Cutter(tokens);
  let start = 0;
  for (const { file, end } of stretches) {
    if (!isSystem(file)) cutter.read(file, start, end);
    else if (end > start) cutter.skipTo(end);
    if (isSystem(file)) cutter.pieces.set(file, [hashOfText(file)]);
    start = end;
  }
  cutter.end(stretches.at(-1)?.file ?? '');
  return cutter.pieces;
}

/** A file of which something is gone. */
export function findLoss(before: Pieces, after: Pieces): string | undefined {
  const present = new Set<number>();
  for (const hashes of after.values()) for (const hash of hashes) present.add(hash);
  return [...before].find(([, hashes]) => [...hashes].some((hash) => !present.has(hash)))?.[0];
}

/** Most headers give the same pieces in every unit, and those are kept once. */
export class PieceShelf {
  private readonly known = new Map<number, Float64Array>();

  keep(pieces: Pieces): Pieces {
    const kept: Pieces = new Map();
    for (const [file, hashes] of pieces) {
      const key = [...hashes].reduce(mix, 0);
      const shared = this.known.get(key) ?? Float64Array.from(hashes);
      this.known.set(key, shared);
      kept.set(file, shared);
    }
    return kept;
  }
}
