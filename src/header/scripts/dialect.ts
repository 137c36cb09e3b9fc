/** The language of a file that is not C-family, as far as it matters for what it does with a header. */
import { fileName } from '../../paths.js';

export type Dialect =
  | 'make'
  /** Calls with lists of files in them: CMake, Meson, Bazel, Autoconf and their like. */
  | 'description'
  | 'script'
  | 'patch'
  /** Another language, with an include statement of its own. */
  | 'language'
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
];

export function dialectOf(path: string, text: string): Dialect {
  const name = fileName(path).replace(/\.in$/, '');
  const known = DIALECTS.find(([, pattern]) => pattern.test(name))?.[0];
  const isWorkflow = /(^|\/)\.(github\/workflows\/.*|gitlab-ci)\.ya?ml$/.test(path);
  return known ?? (isWorkflow || text.startsWith('#!') ? 'script' : 'data');
}
