/** Turns a piece of a path into a piece of a macro. */

/** `standard` is ours; the others reproduce the checker of a preset's convention. */
export type Spelling = 'standard' | 'google' | 'chromium' | 'llvm' | 'ros2';

function codePointOf(letter: string): string {
  return `U${(letter.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
}

function toAscii(text: string): string {
  if (!/[^\0-\x7f]/.test(text)) return text;
  // Recomposing keeps a Hangul syllable one letter, however the file system stores it.
  const bare = text
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC');
  return bare.replace(/(?![\0-\x7f])[\p{L}\p{N}\p{Cs}]/gu, codePointOf);
}

const PLAIN_PATH = /^[A-Za-z0-9]+(?:[-_./][A-Za-z0-9]+)*$/;
const MARKS = /[-./]/g;

function standard(text: string): string {
  // Nearly every path is letters and digits with single marks between them.
  if (PLAIN_PATH.test(text)) return text.replace(MARKS, '_');
  return toAscii(text.replaceAll('++', 'pp'))
    .replace(/[^A-Za-z0-9]+/g, '_')
    .replace(/^_|_$/g, '');
}

function oneForOne(text: string): string {
  return text.replace(/[^A-Za-z0-9]/gu, '_');
}

function google(text: string): string {
  return oneForOne(text.replace(/[Cc]\+\+/g, 'cpp'));
}

function llvm(text: string): string {
  const fromProject = text.slice(Math.max(text.lastIndexOf('llvm/'), 0));
  return oneForOne(toAscii(fromProject))
    .replace(/^clang/, 'llvm_clang')
    .replace(/^flang/, 'fortran');
}

export const SPELLINGS: Record<Spelling, (text: string) => string> = {
  standard,
  google,
  chromium: oneForOne,
  llvm,
  ros2: (text) => text.split('/').map(google).join('__'),
};
