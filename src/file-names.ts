/**
 * File names that are not UTF-8. Each stray byte is kept as a lone surrogate, so a name is a string
 * everywhere and still leads back to the file.
 */
import { isUtf8 } from 'node:buffer';

const ESCAPED = /(?<![\ud800-\udbff])[\udc80-\udcff]/;

export function nameFromBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  const escape = (byte: string): string => String.fromCharCode(0xdc00 + byte.charCodeAt(0));
  return bytes
    .toString('latin1')
    .split('/')
    .map((part) => {
      const raw = Buffer.from(part, 'latin1');
      return isUtf8(raw) ? raw.toString() : part.replace(/[\x80-\xff]/g, escape);
    })
    .join('/');
}

export function nameToBytes(name: string): Buffer {
  if (!ESCAPED.test(name)) return Buffer.from(name);
  const parts = [...name].map((letter) =>
    ESCAPED.test(letter) ? Buffer.of(letter.charCodeAt(0) & 0xff) : Buffer.from(letter),
  );
  return Buffer.concat(parts);
}

/** What to hand to the file system for a project path. */
export function diskPath(root: string, path: string): string | Buffer {
  const whole = `${root}/${path}`;
  return ESCAPED.test(path) ? nameToBytes(whole) : whole;
}
