/** Who holds the copyright in a text. */

/** In "copyright and related rights" and the like, the word is a part of a sentence. */
const NOTICE =
  /(?:copyright\b[ \t:]*(?!(?:and|or|in|is|to|on)\b)(?=\(c\)|\xA9|\d|[A-Z]\w+ [A-Z])|\(c\)[ \t]*(?=\d{4})|FileCopyrightText:|\xA9)(.{3,160})/gi;
/** As in the GPL's "copyright treaty" and "copyright interest". */
const IN_SENTENCE = /^copyright[ \t]+[a-z]/;
/** Words of the notice itself, and of any company's name. */
const FILLER =
  /^(copyright|all|rights?|reserved|the|and|by|of|for|its|or|inc|ltd|llc|gmbh|corp|corporation|company|limited|authors?|contributors?|developers?|project|team|others|affiliates|present|com|org|net|gmail|https?|www|open|source|software|foundation|university|year|your|name)$/;
/** Many holders have one of these, so it counts only where a name has no other word. */
const COMMON = new Set(
  (
    'systems technologies technology games robotics labs laboratory laboratories electronics research institute ' +
    'solutions group media semiconductor semiconductors networks digital international national engineering ' +
    'consulting studio studios interactive computer computing services ' +
    'david michael john james robert daniel thomas peter paul mark andrew chris christopher christian martin ' +
    'richard william alexander alex matthew stefan andreas jan eric brian kevin jonathan stephen steve steven'
  ).split(' '),
);
/** These stand in the licences' own wording. */
const BOILERPLATE =
  /[[<{](yyyy|year|name)|name of author|notice|holder|owner|licen[sc]|statement|related rights|law\b/i;

/** It holds the copyright in the text of the GNU licences, whoever's the code is. */
const LICENCE_AUTHOR = /copyright\b.{0,80}free software foundation.*/gi;
const HOLDER_FIRST = /^(\w.{2,100}) (copyright (?:\(c\) )?\d[\d, -]{3,40})\.?\r?$/gim;

/** The holder may stand on the line after the word, the years or "by", also in a comment that is drawn as a box. */
const UNFINISHED =
  /(copyright(?::| \(c\)| (?:\(c\) )?\d[\d, -]{2,120}\d,?)(?: by)?)[ \t*/]{0,80}\r?\n[ \t*/#!]{1,20}(?=(?!copyright)\w)/gi;

function tellingWordsOf(holder: string[]): string[] {
  const telling = holder.filter((word) => !COMMON.has(word));
  return telling.length ? telling : holder;
}

/** As `holdersIn`, for a licence file. */
export function licensorsIn(text: string): string[][] {
  return holdersIn(text.replace(LICENCE_AUTHOR, '').replace(HOLDER_FIRST, '$2 $1')).map(tellingWordsOf);
}

/** As in "The Qt Company" or "the V8 project authors". */
const SHORT_NAME = /\b[Tt]he ([A-Z]\w)\b/;

function wordsOf(holder: string): string[] {
  const words = (holder.toLowerCase().match(/\p{L}{3,}/gu) ?? []).filter((word) => !FILLER.test(word));
  const short = SHORT_NAME.exec(holder)?.[1];
  return words.length || !short ? words : [short.toLowerCase()];
}

/** The telling words of each notice, in order. A licence's name after the holder's is left out. */
export function holdersIn(text: string): string[][] {
  return [...text.replace(UNFINISHED, '$1 ').matchAll(NOTICE)].flatMap(([whole, notice = '']) => {
    if (IN_SENTENCE.test(whole)) return [];
    const [holder = ''] = notice.split(
      /\.\s+(?=\w+(?: \w+)? licen)|\s(?:licensed|released|under|see|free software(?! f))\s/i,
    );
    const words = wordsOf(holder);
    return words.length && !BOILERPLATE.test(holder) ? [words] : [];
  });
}

/** The first word of the project's name, where a notice has "This file is part of" it. */
export function wholeNamedIn(text: string): string | undefined {
  return /\bfile is (?:a )?part of (?:the )?["']?(\p{L}{3,})/iu.exec(text)?.[1]?.toLowerCase();
}

const TITLE_LINES = /^(?:.*\r?\n){0,5}/;

/** As in "imagine - v2.28 - an image loader - https://example.org". */
export function namesRelease(text: string): boolean {
  const title = TITLE_LINES.exec(text)?.[0] ?? '';
  return /\bv\d+\.\d/.test(title) && /https?:\/\//.test(title);
}

const GNU_TITLE = /GNU (?:\w+ )?GENERAL PUBLIC LICENSE\s+Version (\d)/;
/** A note may come first. Further down, the licences of bundled code are listed. */
const MAX_PREAMBLE = 4000;

/** A GNU licence is copied whole, and so never names a holder. A project may use the GPL and LGPL of one version. */
export function gnuVersionOf(text: string): string | undefined {
  return GNU_TITLE.exec(text.slice(0, MAX_PREAMBLE))?.[1];
}
