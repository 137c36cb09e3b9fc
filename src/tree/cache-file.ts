/**
 * The format of a cache: a small head, then large blocks of bytes. The head is there at once. A thread of Node's
 * reads the blocks meanwhile, each into memory of its own, so that typed arrays can use them as they are.
 */
import { closeSync, fstatSync, openSync, readSync, readv } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import { checksumOf } from '../digest.js';

export interface Loaded<Head> {
  head: Head;
  /** Gives nothing if they are damaged. */
  blocks: () => Promise<Buffer[] | undefined>;
}

interface Envelope<Head> {
  head: Head;
  lengths: number[];
  checksum: number;
}

/** The length and the checksum of the envelope. */
const LEAD_BYTES = 8;

export function piecesOf<Head>(head: Head, arrays: ArrayBufferView[]): Buffer[] {
  const blocks = arrays.map(({ buffer, byteOffset, byteLength }) =>
    Buffer.from(buffer, byteOffset, byteLength),
  );
  const lengths = blocks.map(({ length }) => length);
  const envelope = serialize({ head, lengths, checksum: checksumOf(blocks) } satisfies Envelope<Head>);
  const lead = Buffer.alloc(LEAD_BYTES);
  lead.writeUInt32LE(envelope.length, 0);
  lead.writeUInt32LE(checksumOf([envelope]), 4);
  return [lead, envelope, ...blocks];
}

function readNext(descriptor: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(Math.min(length, fstatSync(descriptor).size));
  return bytes.subarray(0, readSync(descriptor, bytes));
}

function readEnvelope<Head>(descriptor: number): Envelope<Head> {
  const lead = readNext(descriptor, LEAD_BYTES);
  const bytes = readNext(descriptor, lead.readUInt32LE(0));
  if (checksumOf([bytes]) !== lead.readUInt32LE(4)) throw new Error('the cache is damaged');
  return deserialize(bytes) as Envelope<Head>;
}

/** Throws if the head cannot be had. */
export function load<Head>(file: string): Loaded<Head> {
  const descriptor = openSync(file, 'r');
  try {
    const { head, lengths, checksum } = readEnvelope<Head>(descriptor);
    const blocks = lengths.map((length) => Buffer.allocUnsafeSlow(length));
    const reading = new Promise((resolve) => readv(descriptor, blocks, resolve));
    const closing = reading.then(() => closeSync(descriptor)).catch(() => undefined);
    // The checksum also tells of a reading that failed, or ended early.
    return { head, blocks: () => closing.then(() => (checksumOf(blocks) === checksum ? blocks : undefined)) };
  } catch (error) {
    closeSync(descriptor);
    throw error;
  }
}
