/** Turns a command of the build into one that only reads: it writes nothing, and uses no precompiled header. */
import type { CompileCommand } from '../../tree/compile-commands.js';

export type Mode = 'preprocess' | 'compile';

export interface Context {
  mode: Mode;
  /** An empty header. GCC tries a `.gch` for the first include only, so this one goes first. */
  blank: string;
  /** Where what cannot be switched off may be written. */
  folder: string;
  /** The header that a precompiled one was made from. */
  headerOf(precompiled: string): string | undefined;
}

/** A fix moves lines, and the clock moves by itself. */
const FROZEN = ['-D__LINE__=1', '-D__TIME__="0"', '-D__DATE__="0"', '-D__TIMESTAMP__="0"'];
const TOLERANT = ['-Wno-builtin-macro-redefined', '-Wno-unused-command-line-argument'];

function anyOf(...patterns: string[]): RegExp {
  return new RegExp(`^(?:${patterns.join('|')})$`, 's');
}

/** These name an output in the next argument. */
const OUTPUT_PAIR = anyOf(
  '-o|--output|-M[FTQJ]|--?serialize-diagnostics|-serialize-diagnostic-file|-dependency-(file|dot)',
  '-aux-info|-dump(base|base-ext|dir)|-index-(store|unit-output)-path|-gen-cdb-fragment-path',
  '-header-include-file|-(split-dwarf|opt-record|diagnostic-log)-file|-module-dependency-dir',
);
const OUTPUT = anyOf(
  '-[cSE]|--compile|-fsyntax-only|-emit-(pch|llvm|ast)|--precompile|--analyze|-o(?!bj|penmp).+|--output=.*',
  '-M.*|--(write-)?(user-)?dependencies|-fdeps-.*|-aux-info=.*|--?save-(temps|stats).*|-fproc-stat-report.*',
  '--?coverage|-ftest-coverage|-fprofile-(arcs|note=.*)|-fstack-usage|-fcallgraph-info.*|-ftime-(trace|report).*',
  '-fdump-.*|-fopt-info.*|-f(save-)?optimization-record.*|-fdiagnostics-(format|color|add-output|set-output).*',
  '-fmodule-(output|mapper).*|-fmodules-(ts|cache-path=.*)|-fpch-(preprocess|deps)|-fmessage-length=.*|-Wa,.*',
);
/** These change what `-E` prints. So does `-g3`, which adds the definitions. */
const RESHAPING = anyOf('-(P|CC?|H|v|d[DIMNU])|-g(gdb)?3|-f(directives-only|rewrite-includes|debug-cpp)');
/** Diagnostics are compared one by one, and redefining `__LINE__` must not be fatal. */
const FATAL = anyOf('-Werror(=.*)?|--?pedantic-errors|[-/]WX');
const FORCED_INCLUDE = /^--?include(?!-)=?(.*)$/s;
const FORWARDERS = new Set(['-Xclang', '-Xpreprocessor']);
/** The argument after these is no flag of the driver's, however it looks. */
const OPAQUE_PAIR = anyOf('-X(linker|assembler|analyzer|compiler|arch_\\w+)|-mllvm|-[DUI]');

const MSVC_PAIR = anyOf('[-/](o|F[aedimopRr]:|sourceDependencies.*|scanDependencies|ifcOutput|analyze:log)');
const MSVC_OUTPUT = anyOf(
  '[-/](c|C|E|EP|P|Z[iIs]|Y[cu].*|F[aAedimopRr].*|MP\\d*|showIncludes.*|analyze.*|doc.*|o(?!penmp|ptions).+)',
  '[-/]clang:-(M|o|save-temps).*|--coverage|-ftime-trace.*|-fdiagnostics-(format|color).*',
);

interface Flag {
  word: string;
  /** It goes to the compiler proper, behind this flag. */
  forwarder?: string;
}

function toFlags(args: string[]): Flag[] {
  const flags: Flag[] = [];
  for (let index = 0; index < args.length; index++) {
    const word = args[index] ?? '';
    if (FORWARDERS.has(word)) flags.push({ word: args[++index] ?? '', forwarder: word });
    else if (!word.startsWith('-Wp,')) flags.push({ word });
    else for (const part of word.split(',').slice(1)) flags.push({ word: part, forwarder: '-Xpreprocessor' });
  }
  return flags;
}

function spelled({ word, forwarder }: Flag): string[] {
  return forwarder ? [forwarder, word] : [word];
}

/** Clang's driver would swap a plain `-include` for the precompiled header beside it. */
function including(header: string, forwarder: string): string[] {
  return [forwarder, '-include', forwarder, header];
}

function gccArguments({ args }: CompileCommand, context: Context): string[] {
  const { mode, blank, folder } = context;
  const kept = [...(mode === 'preprocess' ? ['-E', ...FROZEN] : ['-fsyntax-only']), ...TOLERANT];
  kept.push(...including(blank, '-Xpreprocessor'));
  if (args.includes('-fmodules')) kept.push(`-fmodules-cache-path=${folder}`);
  const flags = toFlags(args);
  for (let index = 0; index < flags.length; index++) {
    const flag = flags[index] as Flag;
    const { word, forwarder } = flag;
    const value = (): string => flags[++index]?.word ?? '';
    const forced = FORCED_INCLUDE.exec(word)?.[1];
    if (forced !== undefined) kept.push(...including(forced || value(), '-Xpreprocessor'));
    else if (word === '-include-pch') kept.push(...insteadOfPrecompiled(value(), flags, context));
    else if (OUTPUT_PAIR.test(word) || (forwarder && /^-MM?D$/.test(word))) index++;
    else if (!forwarder && OPAQUE_PAIR.test(word)) kept.push(word, value());
    else if (mode === 'preprocess' && word.startsWith('-Werror=')) kept.push(`-W${word.slice(8)}`);
    else if (mode === 'preprocess' && FATAL.test(word))
      kept.push(...(/pedantic/.test(word) ? ['-pedantic'] : []));
    else if (!OUTPUT.test(word) && !RESHAPING.test(word)) kept.push(...spelled(flag));
  }
  return kept;
}

function insteadOfPrecompiled(precompiled: string, flags: Flag[], context: Context): string[] {
  // CMake names the header as well.
  const plain = precompiled.replace(/\.[gp]ch$/, '');
  if (flags.some(({ word }) => word === plain)) return [];
  return including(context.headerOf(precompiled) ?? plain, '-Xpreprocessor');
}

function msvcArguments({ program, args, file }: CompileCommand, { mode }: Context): string[] {
  const isClang = !/(^|[\\/])i?cl(\.exe)?$/i.test(program);
  const kept = [...(mode === 'preprocess' ? ['/E', ...FROZEN] : ['/Zs']), ...(isClang ? TOLERANT : [])];
  for (let index = 0; index < args.length && !/^[-/]link$/.test(args[index] ?? ''); index++) {
    const word = args[index] ?? '';
    const forced = /^[-/]FI(.*)$/s.exec(word)?.[1];
    if (word === '--') return [...kept, ...args.slice(index)];
    // A path such as /opt/a.c looks like a flag.
    if (word === file) kept.push(word);
    else if (/^([-/]([DUI]|imsvc|external:I)|-Xclang)$/.test(word)) kept.push(word, args[++index] ?? '');
    else if (forced !== undefined && isClang)
      kept.push(...including(forced || (args[++index] ?? ''), '-Xclang'));
    else if (MSVC_PAIR.test(word)) index++;
    else if (!MSVC_OUTPUT.test(word) && !(mode === 'preprocess' && FATAL.test(word))) kept.push(word);
  }
  return kept;
}

export function argumentsFor(command: CompileCommand, context: Context): string[] {
  return command.style === 'msvc' ? msvcArguments(command, context) : gccArguments(command, context);
}

/** The text of a response file, for a command line that is too long for the system. */
export function asResponseFile(args: string[], style: CompileCommand['style']): string {
  const escape = (arg: string): string =>
    style === 'gcc'
      ? arg.replace(/["\\]/g, '\\$&')
      : arg.replace(
          /(\\*)("|$)/g,
          (_, slashes: string, quote: string) => slashes + slashes + (quote && '\\"'),
        );
  return args.map((arg) => `"${escape(arg)}"`).join(' ');
}
