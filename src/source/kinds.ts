/** What kind of file a name stands for. */
import { fileName, splitName } from '../paths.js';
import { skipTrivia } from './skip.js';
import { bodyStart } from './text.js';

export type FileKind =
  | 'header'
  /** C-family text that is included but not checked as a header: `.inl`, `.def`, `.h.in`. */
  | 'fragment'
  | 'source'
  /** It has no extension; its first lines tell whether it is C-family. */
  | 'unknown'
  /** A build file or script, or anything else that might name a macro. */
  | 'other'
  /** Code that a commit will not contain. It cannot collide with what the commit will, but it may use a guard. */
  | 'draft';

export function isCode(kind: FileKind): boolean {
  return kind !== 'other' && kind !== 'draft';
}

function words(list: string): Set<string> {
  return new Set(list.split(' '));
}

const SOURCES = words(
  'c cc cp cpp cxx c++ cu hip cl m mm s sx ino pde ixx cppm ccm cxxm mpp metal ispc ' +
    'dts dtsi dtso lds ld y yy ypp l ll lex lpp rc rc2 idl vert frag comp geom tesc tese',
);
const FRAGMENTS = words(
  'h hh hp hpp hxx h++ cuh inl inc ipp tpp tcc txx ixx icc def imp impl tbl x xmacro pch glsl hlsl hlsli glsli glslh fxh ush',
);
/** Prose, reports and binaries: a macro's name in them changes no build. */
const INERT = words(
  'md markdown rst adoc asciidoc org tex texi texinfo sgml doc dox html htm css svg pdf po pot man 1 2 3 5 7 8 csv tsv ' +
    'rej orig bak log sarif json jsonl ndjson xml lock map d ' +
    'png jpg jpeg gif ico bmp webp ttf otf woff woff2 wav mp3 mp4 zip gz xz bz2 zst tar 7z jar ' +
    'o obj a lib so dll dylib exe bin elf ko pyc class gch pdb',
);
const BUILD_NAMES =
  /(presets|_properties|build|library|mbed_\w+|targets|project|^package|^composer|^tasks)\.(json|xml)$/i;
const INERT_NAMES =
  /^(\.guardlint|guardlint\.config\.|(README|[Cc]hange[Ll]og|CHANGE(S|LOG)|NEWS|HISTORY|TODO|LICEN[SC]E|COPYING|tags|TAGS)([.-](pre-|old)?[\d.-]*)?(\.txt|\.in)?$|(Change[Ll]og|CHANGELOG|NEWS)[-_]\w+$|[\w.-]{0,40}(Release-?Notes|ChangeLog|RELEASE[-_]NOTES)$)/;
const SCRIPT_NAMES =
  /^(GNUmakefile|Makefile|Kconfig|Kbuild|BUILD|WORKSPACE|Jamfile|SConscript|SConstruct)$|^\./;

function extensionOf(name: string): string {
  const dot = name.lastIndexOf('.');
  return dot > 0 ? name.slice(dot + 1).toLowerCase() : '';
}

/** What kind of file this is, if it is no header; nothing for a file that cannot matter. */
export function kindOf(path: string): FileKind | undefined {
  const name = fileName(path);
  const extension = extensionOf(name);
  if (SOURCES.has(extension)) return 'source';
  if (FRAGMENTS.has(extension)) return name.startsWith('Makefile.') ? 'other' : 'fragment';
  if (INERT_NAMES.test(name)) return undefined;
  if (!extension) return SCRIPT_NAMES.test(name) ? 'other' : 'unknown';
  if (extension === 'in' || extension === 'cmake') {
    const inner = splitName(name).extension.toLowerCase();
    return SOURCES.has(inner) || FRAGMENTS.has(inner) ? 'fragment' : 'other';
  }
  return INERT.has(extension) && !BUILD_NAMES.test(name) ? undefined : 'other';
}

/** A file that a C, C++ or Objective-C compiler is run on. */
export function isTranslationUnit(path: string): boolean {
  return /\.(c|cc|cp|cpp|cxx|c\+\+|cu|m|mm)$/i.test(path);
}

/** A build system makes a header of it. */
export function isTemplate(path: string): boolean {
  return /\.[\w+]+\.(in|cmake)$/.test(path);
}

/** The name of what a build system makes of a template. */
export function outputNameOf(path: string): string {
  return fileName(path).replace(/(\.in|\.cmake)+$/, '');
}

/**
 * A fragment whose guard counts. A source's template has none, and a file with a header's ending is a fragment only
 * where `headers` leaves it out.
 */
export function isGuardable(path: string): boolean {
  return !/\.(h|hh|hp|hpp|hxx|h\+\+|cuh)$/i.test(path) && !isTranslationUnit(outputNameOf(path));
}

export function isShader(path: string): boolean {
  return /\.(glsl[ih]?|hlsli?|fxh|ush)$/i.test(path);
}

/** A shader, or a file that shaders include. */
export function isShaderCode(path: string): boolean {
  return isShader(path) || /\.(vert|frag|comp|geom|tes[ce]|metal)$/i.test(path);
}

/** Text for people, in which only a compiler's flag or a directive can be meant for a build. */
export function isProse(path: string): boolean {
  return /\.txt$/i.test(path) && !/(^|\/)(CMakeLists|meson_options)\.txt$/.test(path);
}

/** Shaders and interface definitions have a preprocessor, but not always one with `#pragma once`. */
export function mayLackPragma(path: string): boolean {
  return /\.(glsl[ih]?|vert|frag|comp|geom|tes[ce]|hlsli?|fxh|cl|idl)$/i.test(path);
}

/** A script's comment can look like a directive, so the very first thing must be one. */
export function startsAsC(text: string): boolean {
  const start = skipTrivia(text, bodyStart(text), text.length);
  return /^#[ \t]*(ifn?def[ \t]+\w+\s|if[ \t]*[!(]*defined|pragma[ \t]|include[ \t]*[<"]|define[ \t]+[A-Z_]{2})/.test(
    text.slice(start, start + 200),
  );
}
