/** What a macro's name suggests. */
import { splitName } from '../paths.js';

const UUID = /(?<![0-9a-f])[0-9a-f]{8}(_?)[0-9a-f]{4}\1[0-9a-f]{4}\1[0-9a-f]{4}\1[0-9a-f]{12}(?![0-9a-f])/i;
const GUARD_ENDING =
  /(_(h|hh|hpp|hxx|hp|cuh|inl|ipp|tpp|txx|tcc|hlsli|fxh|inc|header)|included?|_guard)[_\d]*$/i;
const GUARD_WORD = /(^|_)(hpp|hxx|included|guard)(_|$)|^_*(inc|include|h)_|_h_/i;

export function holdsUuid(name: string): boolean {
  return UUID.test(name);
}

/** Autoconf defines these to say that a system header exists. */
export function isAutoconfName(name: string): boolean {
  return /^HAVE_\w+_H$/.test(name);
}

/** Ends as only guards do: `_H`, `_HPP_`, `_INCLUDED`. */
export function endsLikeGuard(name: string): boolean {
  return GUARD_ENDING.test(name) && !/^_*(HAVE|HAS|NO|USE|WITH|WITHOUT|NEED)_|_(HAVE|HAS|NO)_/.test(name);
}

export function looksLikeGuard(name: string): boolean {
  return endsLikeGuard(name) || GUARD_WORD.test(name) || holdsUuid(name);
}

function squeeze(text: string): string {
  return text.toUpperCase().replace(/[^A-Z0-9]/g, '');
}

/** 2 when the name ends in the file's name, 1 when it holds it elsewhere, else 0. */
export function likenessToFile(name: string, path: string): 0 | 1 | 2 {
  const { stem, extension } = splitName(path);
  const wanted = squeeze(stem);
  if (!wanted) return 0;
  const words = name.toUpperCase().split(/_+/).slice(-64);
  let likeness: 0 | 1 = 0;
  for (let first = 0; first < words.length; first++) {
    let joined = '';
    for (let last = first; last < words.length && wanted.startsWith(joined); last++) {
      joined += words[last] ?? '';
      if (joined !== wanted && joined !== wanted + squeeze(extension)) continue;
      const rest = words.slice(last + 1).join('_');
      if (/^_?$|^(H|HH|HPP|HXX|INCLUDED|GUARD|SEEN)(_|$)/.test(rest) || rest === squeeze(extension)) return 2;
      likeness = 1;
    }
  }
  return likeness;
}

/** Why the language keeps the name for itself, if it does. */
export function reservation(name: string): string | undefined {
  if (name.startsWith('__')) return 'starts with two underscores';
  if (/^_[A-Z]/.test(name)) return 'starts with an underscore and a capital letter';
  if (name.includes('__')) return 'holds a double underscore';
  return name.startsWith('_') ? 'starts with an underscore' : undefined;
}

/** The nearest name that is valid and that the language does not reserve. */
export function unreserved(name: string): string {
  const plain = name.replace(/[^A-Za-z0-9]+/g, '_').replace(/^_/, '');
  const trimmed = name.startsWith('_') ? plain.replace(/_$/, '') : plain;
  return /^[A-Za-z]/.test(trimmed) ? trimmed : `H_${trimmed}`;
}

/** The switch that makes a single-header library emit its function bodies. */
export function isImplementationSwitch(name: string): boolean {
  return /(^|_)(IMPLEMENTATION|IMPLEMENT|IMPL)_*$|_DEFINE$|_CONFIG_(MAIN|RUNNER)$|_IMPLEMENT_WITH_MAIN$/.test(
    name,
  );
}

/** Macros that a program defines to configure the system's headers. */
export function isFeatureMacro(name: string): boolean {
  return /^_\w+_SOURCE(_EXTENDED)?$|^__STDC_|^_+(USE|CRT|SCL)_|^(NOMINMAX|WIN32_LEAN_AND_MEAN|_?UNICODE|NDEBUG|_REENTRANT)$/.test(
    name,
  );
}

/** A copied guard no longer fits its file's name, but mostly still has a word of its path. */
export function sharesWordWithPath(name: string, path: string): boolean {
  const words = new Set(path.toUpperCase().split(/[^A-Z0-9]+/));
  return name
    .toUpperCase()
    .split('_')
    .some((word) => word.length > 2 && words.has(word));
}

/** `FileReader` becomes `File_Reader`, and `HTTPServer` becomes `HTTP_Server`. */
export function splitWords(text: string): string {
  if (!/[A-Z]/.test(text)) return text;
  return text.replace(/([a-z0-9])([A-Z])/g, '$1_$2').replace(/([A-Z])([A-Z][a-z])/g, '$1_$2');
}

/** A number ends a word, as in `md5sum`. */
function wordsOf(name: string): string[] {
  return (splitWords(name).match(/[A-Za-z]+\d*|\d+/g) ?? []).map((word) => word.toUpperCase());
}

/** A guard outlives a new name for its file, and then has only some of its words. */
export function sharesWordsWithFile(name: string, path: string): boolean {
  const own = new Set(wordsOf(splitName(path).stem));
  return new Set(wordsOf(name).filter((word) => word.length > 1 && own.has(word))).size > 1;
}

/** The compiler sets these before the first line, so they have one value throughout a unit. */
export function isPredefined(name: string): boolean {
  return (
    /^(__[A-Za-z]\w*__|__(cplusplus|has_\w+|cpp_\w+|linux|unix|sun)|_WIN(32|64)|WIN32|_MSC_\w*VER|_MSVC_LANG|_M_\w+|_AIX)$/.test(
      name,
    ) && !endsLikeGuard(name)
  );
}

const SWITCH_WORD =
  /(^|_)(NO|NOT|NONE|ONLY|USE|HAVE|HAS|WITH|WITHOUT|SKIP|OMIT|EXCLUDE|(DIS|EN)ABLED?|CONFIG|ALL)(_|$)/;

/** For a name that is tested and never defined: it is made of the file's name, and does not read as a switch. */
export function couldOnlyBeGuard(name: string, path: string): boolean {
  const upper = name.toUpperCase();
  const words = upper.split('_').filter(Boolean);
  if (SWITCH_WORD.test(upper)) return false;
  if (words.includes('H') || words.includes('HPP')) return true;
  const { stem, extension } = splitName(path);
  // A switch does not have the file's extension, or keep its lowercase letters.
  if (squeeze(name) === squeeze(stem + extension) && !/^[A-Z]+$/.test(name)) return true;
  if (/[a-z]/.test(stem) && name.endsWith(`_${stem}`) && /^[A-Z]/.test(name)) return true;
  const own = stem
    .replace(/([a-z])([A-Z])/g, '$1_$2')
    .toUpperCase()
    .split(/[^A-Z\d]+/);
  const isMarked = /(^|_)(INC|INCL|INCLUDED?|HEADER|HDR|GUARD|DEFINED)(_|$)|^_.*_$/.test(upper);
  if (isMarked) return !/^__[A-Z\d]+__$/.test(name) && words.some((word) => own.includes(word));
  return words.length > 1 && words.length === own.length && words.every((word) => own.includes(word));
}
