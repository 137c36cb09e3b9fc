/** The language of a file that is not C-family, as far as it matters for what it does with a header. */
import { fileName } from '../../paths.js';
import { isProse } from '../../source/kinds.js';

export type Dialect =
  | 'make'
  /** Calls with lists of files in them: CMake, Meson, Bazel, Autoconf and their like. */
  | 'description'
  | 'script'
  | 'patch'
  /** Another language, with an include statement of its own. */
  | 'language'
  /** One that is not indexed as C-family, since its extension has other uses too. */
  | 'shader'
  | 'data';

const DIALECTS: [Dialect, RegExp][] = [
  ['patch', /\.(patch|diff)$/i],
  [
    'description',
    /^(CMakeLists\.txt|meson\.build|BUILD|BUCK|SCons\w+|wscript|Jam\w+|(xmake|premake\d?)\.lua)$/,
  ],
  [
    'description',
    /\.(cmake|bazel|bzl|gni?|gypi?|pr[io]|qbs|ac|m4|jam|vcx?proj|props|pbxproj|xcconfig|podspec)$/i,
  ],
  ['make', /^(GNU)?makefile|^Kbuild$|^Makefrag|\.(mk|mak|make|am|gmk)$/i],
  ['script', /\.((ba|z|k)?sh|py|p[lm]|rb|[cm]?js|ts|lua|tcl|awk|sed|bat|cmd|ps1|php|rs|go|gradle|rsp)$/i],
  ['script', /^(Dockerfile|Rakefile|[Jj]ustfile|compile_flags\.txt|platformio\.ini)$/],
  ['language', /\.(f|for|ftn|fpp|f\d\d|asm|nasm|i|swg)$/i],
  [
    'shader',
    /\.([vfgp]sh?|[vf]p|fx|usf|slang|shader|cginc|compute|sc|wgsl|mesh|task|r(gen|[ac]hit|miss|int|call))$/i,
  ],
];

/** No list has every language. A program that can depend on a header's text has to read a file. */
const READS_FILES =
  /\((slurp|with-open-file|call-with-input-file|file->\w+|insert-file-contents)\s|\b(f?open|[rR]ead_?([fF]ile|[aA]ll|[tT]ext|[lL]ines|[sS]tring)\w*|File\.read!?|staticRead|slurp|embedFile)\(|\breadFile [\w"]|\bcontentsOfFile:/;
/** Such text is C, or a page about C: the calls in it are not its own. */
const C_TEMPLATE = /^[ \t]*#[ \t]*include[ \t]*<(stdio|fcntl)\.h>/m;
const GLSL = /^#version \d{3}\b/m;

export function dialectOf(path: string, text: string): Dialect {
  const name = fileName(path).replace(/\.in$/, '');
  const known = DIALECTS.find(([, pattern]) => pattern.test(name))?.[0];
  const isWorkflow = /(^|\/)\.(github\/workflows\/.*|gitlab-ci)\.ya?ml$/.test(path);
  if (known) return known;
  if (isWorkflow || text.startsWith('#!')) return 'script';
  if (isProse(path) || !/\.h/.test(text)) return 'data';
  if (GLSL.test(text)) return 'shader';
  return READS_FILES.test(text) && !C_TEMPLATE.test(text) ? 'script' : 'data';
}
