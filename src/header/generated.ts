/** Tells a file that a program wrote, and will write again. */
import { skipTrivia } from '../source/skip.js';
import { bodyStart } from '../source/text.js';
import type { Body } from './body.js';

const GENERATED = [
  /@generated\b/,
  /\b(do not|don't|shouldn't|should not|never) (hand[- ]?)?(edit|modify)\b(?! (this|the|these) (licen|copyright|notice))/,
  /\bedit \S+ instead\b/,
  /\b(auto(matically)?|machine|tool)[- ]?generated\b(?! (by the compiler|code for|ids?\b))/,
  /\b(file|header|code) (is|was|has been) (\w+ )?generated\b/,
  /^[\s/*#=|-]{0,80}(code |file )?generated (automatically|by|from|with|using|file|code|header)\b/m,
  /\bgenerated from \S+ by\b/,
  /^[\s/*#=|-]{0,80}exported (using|with)\b/m,
  /\.h\w{0,3} ?(-{1,2}|:) generated (by|from)\b/,
  /\bgenerated (include |header |source )?file\b/,
  // A program has a version, which a person has not. "on 3.8.20" is a date.
  /\b(generated (by|with|using)|(made|produced) by)( (?!on\b)[\w+-]+){1,3} v?\d+\.\d+/,
].map((notice) => notice.source);
const GENERATED_NOTICE = new RegExp(GENERATED.join('|'), 'im');
const MAX_BANNER = 8192;

/** Whether the comments that open the file say that a program wrote it. */
function saysGenerated(text: string): boolean {
  const start = bodyStart(text);
  const banner = text.slice(start, skipTrivia(text, start, Math.min(text.length, MAX_BANNER)));
  return /generated|exported|edit|modify|(made|produced) by/i.test(banner) && GENERATED_NOTICE.test(banner);
}

const GENERATED_NAME = /[._-](gen|generated|autogen|pb)\.[\w+]+$/i;

/** An IDE writes all of its skeleton again, guard included, but for the sections that it leaves to the user. */
function hasUserSections(text: string): boolean {
  return /^[ \t]*\/[/*][ *]*USER CODE (BEGIN|START)\b/m.test(text);
}

/** Generators of parsers and scanners point the compiler at their input, or at their own output. */
function hasLineMarkers(text: string): boolean {
  return /^#line \d+ "[^"\n]+"/m.test(text);
}

/** Completes "the header ...". A source is judged by its banner alone, since it is not lexed to its end. */
export function whyGenerated(text: string, path: string | undefined): string | undefined {
  if (saysGenerated(text)) return 'is generated';
  if (path === undefined) return undefined;
  if (GENERATED_NAME.test(path)) return 'is generated, to judge by its name';
  const head = text.slice(0, MAX_BANNER);
  if (head.includes('#line ') && hasLineMarkers(head)) return 'is generated, to judge by its #line markers';
  return head.includes('USER CODE') && hasUserSections(head)
    ? "is an IDE's skeleton, with sections for its user"
    : undefined;
}

const BYTES = /\{(?:\s*(?:0x[\da-f]{1,2}|\d{1,3})\s*,){8}/i;
/** No table that a person keeps by hand is this long. */
const LONG_TABLE = 1024;
const MAX_DIMENSIONS = 4;

/** Arrays of nothing but bytes, with the length that `xxd -i` and its like add, or too long to be anything else. */
export function isByteDump({ outer, live, structure: { text } }: Body): boolean {
  const shape = outer.length < 200 ? outer.map((token) => `${token.text} `).join('') : '';
  if (!shape.includes('] ') || !BYTES.test(text)) return false;
  const statements = shape.split('; ').slice(0, -1);
  const arrays = statements.filter((each) => /^[\w ]+\[ \] [\w ()]*= \{ \} $/.test(each));
  const lengths = statements.filter((each) =>
    /^[\w ]+(len|length|size) = (\d\w*|sizeof \( \)) $/i.test(each),
  );
  const others = statements.length - arrays.length - lengths.length;
  const isLong = text.split(',', LONG_TABLE + 2).length > LONG_TABLE + 1;
  const macros = live.filter(({ name }) => name === 'define').length;
  // Some dumpers give the length as an enumerator, and the dimensions as macros.
  const fits = isLong
    ? macros <= arrays.length + MAX_DIMENSIONS && others <= Number(shape.startsWith('enum { } ; '))
    : lengths.length > 0 && !macros && !others;
  return arrays.length > 0 && fits;
}
