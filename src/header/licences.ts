/** The kinds of licence that a text grants, by their standard wording or their names. */

/** In a comment, a line may break between any two words. */
const GAP = String.raw`[\s*/#|]{1,12}`;

/** A bare "BSD" or "MIT" may be a system or a school, so a name counts only beside the word, or after SPDX's tag. */
function called(name: string): string {
  return String.raw`\b${name}(?:[- ]style|[- ]\d-[Cc]lause|[-\d. ]{1,5}[Ll]icen[sc]|\b(?<=Identifier:.{1,70}))`;
}

const WORDINGS = {
  gnu: String.raw`General Public|GENERAL PUBLIC|\b[AL]?GPL`,
  bsd: `Redistribution and use|${called('BSD')}`,
  mit: `hereby granted, free|${called('MIT')}`,
  isc: `Permission to use, copy|${called('ISC')}`,
  zlib: `provided .as-is.|${called('[Zz]lib')}`,
  apache: called('Apache'),
  boost: 'Boost Software|BSL-1',
  mozilla: 'Mozilla Public|MPL-',
  eclipse: 'Eclipse Public|EPL-',
  publicDomain: String.raw`[Pp]ublic [Dd]omain|\bCC0|Unlicense`,
};

export type Licence = keyof typeof WORDINGS;

const LICENCES = Object.keys(WORDINGS) as Licence[];
const ANY_WORDING = new RegExp(
  Object.values(WORDINGS)
    .map((wording) => `(${wording.replace(/(?<=[\w,]) (?=[\w.])/g, GAP)})`)
    .join('|'),
  'g',
);

export function licencesIn(text: string): Licence[] {
  const found = new Set<Licence>();
  for (const [, ...groups] of text.matchAll(ANY_WORDING))
    found.add(LICENCES[groups.findIndex(Boolean)] as Licence);
  return [...found];
}

/** For terms that need be no standard licence, as a chip maker's are. */
export function statesTerms(text: string): boolean {
  return /\bAS[- ]IS\b|HELD LIABLE|[Ll]icen[sc]e [Aa]greement|except in compliance/.test(text);
}
