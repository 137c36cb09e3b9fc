/** The headers on whose text C-family code depends, other than by including them. */
import type { Directive, Scan } from '../../source/directives.js';
import { namesIn, type Name } from './names.js';
import type { Reference } from './references.js';

const EMBEDS = /(?:#[ \t]*embed|\.incbin|\bINC(?:BIN|TXT)\(\w+,)[ \t]*\\?["<]/;
const OPENS = /\b(fopen\w*|ifstream(\s+\w+)?)\s*[({][^"();]*"$/;
const FOR_WRITING = /^",\s*"[wa]/;
const FILE_LIBRARY = /<(stdio\.h|cstdio|fstream)>/;

/** A search is quickest when it starts with a rare letter, and this one runs over all code. */
function hasIncbin(text: string): boolean {
  let at = text.indexOf('bin');
  while (at >= 0 && !text.endsWith('.inc', at)) at = text.indexOf('bin', at + 1);
  return at >= 0;
}

/** Taken in as bytes, or opened as a generator does. */
function embeddedIn({ text, directives }: Scan): Name[] {
  const mayEmbed = ({ name, end }: Directive): boolean =>
    name === 'embed' || (name === 'include' && text.endsWith('incbin.h', end - 1));
  const embeds = directives.some(mayEmbed) || hasIncbin(text);
  // The includes are asked first, which spares most files a search.
  const opens =
    directives.some(
      ({ name, rest, end }) => name === 'include' && FILE_LIBRARY.test(text.slice(rest, end)),
    ) && /fopen|ifstream/.test(text);
  if (!embeds && !opens) return [];
  const isRead = ({ before, at: { end } }: Name): boolean =>
    EMBEDS.test(before) || (OPENS.test(before) && !FOR_WRITING.test(text.slice(end, end + 20)));
  return namesIn(text).filter(isRead);
}

const DIGEST = /(?:hash|md5|sha\d*|sum)\W{1,4}[0-9a-f]{32}/i;
const MAX_OPENING = 2000;
const MAX_DISTANCE = 200;

/** A binding may open with the digest of the header that it was made from, which the build then checks. */
function digestedIn({ text, directives }: Scan): Name[] {
  const opening = text.slice(0, Math.min(directives[0]?.start ?? 0, MAX_OPENING));
  const digest = DIGEST.exec(opening);
  return digest ? namesIn(opening).filter(({ at }) => Math.abs(at.start - digest.index) < MAX_DISTANCE) : [];
}

export function headersReadBy(code: Scan): Reference[] {
  return [...embeddedIn(code), ...digestedIn(code)].map(({ path, at }) => ({
    spelling: `"${path}`,
    at,
    handling: 'read',
  }));
}
