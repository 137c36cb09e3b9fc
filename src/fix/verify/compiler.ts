/** Has the compiler read one unit, as the files stand on disk. */
import {
  closeSync,
  existsSync,
  fstatSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { memoize } from '../../collections.js';
import { digestOf } from '../../digest.js';
import { nameFromBytes, nameToBytes } from '../../file-names.js';
import { toProjectPath } from '../../paths.js';
import { argumentsFor, asResponseFile, type Mode } from './arguments.js';
import { diagnosticsIn, firstErrorIn } from './messages.js';
import { piecesOf, type Pieces } from './pieces.js';
import type { Runner } from './runner.js';
import { readTokens, roomFor, unescaped, type TokenStream } from './tokens.js';
import { sourceOf, type Unit } from './units.js';

export interface Reading {
  /** Why preprocessing failed. */
  error?: string;
  /** Equal for equal tokens. */
  digest: string;
  diagnostics: string[];
  /** The project's files that the compiler opened. */
  reads: string[];
  /** Valid until the same worker reads the next unit. */
  pieces(): Pieces;
}

/** Windows allows a command line 32,767 characters. */
const MAX_COMMAND_LINE = 24_000;
/** These would make the compiler write files. */
const WRITING_VARIABLES = /^(DEPENDENCIES_OUTPUT|SUNPRO_DEPENDENCIES|CC_(PRINT|LOG)_\w+)$/;

export class Compiler {
  private readonly blank: string;
  /** One for each worker's folder: fresh ones would keep the collector busy. */
  private readonly buffers = new Map<string, Buffer>();
  private readonly inherited = { ...process.env };

  /** The project path of a marker's name, per folder that the compiler runs in. */
  private readonly resolverIn = memoize((directory: string) =>
    memoize((name: string) => this.inProject(directory, nameFromBytes(unescaped(name)))),
  );

  private readonly sourceOf = memoize((output: string) => sourceOf(this.units, output));

  constructor(
    private readonly root: string,
    private readonly units: Unit[],
    private readonly runner: Runner,
  ) {
    this.blank = path.join(runner.scratch, 'blank.h');
    writeFileSync(this.blank, '');
  }

  async preprocess(unit: Unit, folder: string): Promise<Reading> {
    const { error, messages, output } = await this.run(unit, 'preprocess', folder);
    const stream = output ? this.tokensIn(output, folder) : readTokens(Buffer.alloc(0));
    const resolve = this.resolverIn(unit.directory);
    const reads = [this.inProject(unit.directory, unit.file), ...[...stream.entered.keys()].map(resolve)];
    const isSystem = (name: string): boolean =>
      stream.entered.get(name) === true && resolve(name) === undefined;
    return {
      // A program that prints no line marker has not preprocessed anything.
      error:
        error ?? (stream.stretches.length > 1 ? undefined : `${unit.program} printed no preprocessed text`),
      digest: digestOf(stream.tokens),
      diagnostics: diagnosticsIn(messages),
      reads: [...new Set(reads)].filter((file) => file !== undefined),
      pieces: () => piecesOf(stream, isSystem),
    };
  }

  /** Why the unit does not compile. */
  async compileError(unit: Unit, folder: string): Promise<string | undefined> {
    return (await this.run(unit, 'compile', folder)).error;
  }

  /** What messages call the file of a line marker. */
  nameOf({ directory }: Unit, marker: string): string {
    return this.resolverIn(directory)(marker) ?? nameFromBytes(unescaped(marker));
  }

  private tokensIn(file: string, folder: string): TokenStream {
    const descriptor = openSync(file, 'r');
    try {
      const { size } = fstatSync(descriptor);
      const needed = size + roomFor(size);
      let buffer = this.buffers.get(folder);
      if (!buffer || buffer.length < needed)
        this.buffers.set(folder, (buffer = Buffer.allocUnsafeSlow(2 * needed)));
      const length = readSync(descriptor, buffer, 0, size, 0);
      return readTokens(buffer.subarray(0, length), buffer.subarray(size));
    } finally {
      closeSync(descriptor);
    }
  }

  private inProject(directory: string, name: string): string | undefined {
    // Not normalised, since `..` may lead out of a link.
    const absolute = path.isAbsolute(name) ? name : `${directory}${path.sep}${name}`;
    try {
      return toProjectPath(this.root, nameFromBytes(realpathSync.native(nameToBytes(absolute), 'buffer')));
    } catch {
      return undefined; // Such as <built-in>.
    }
  }

  private async run(
    unit: Unit,
    mode: Mode,
    folder: string,
  ): Promise<{ error?: string; messages: string; output?: string }> {
    const { directory: cwd, executable: program } = unit;
    if (!existsSync(cwd)) return { error: `the folder ${cwd} is gone`, messages: '' };
    const headerOf = (precompiled: string): string | undefined =>
      this.sourceOf(path.resolve(cwd, precompiled));
    const args = fitted(argumentsFor(unit, { mode, folder, blank: this.blank, headerOf }), unit, folder);
    const stdout = path.join(folder, 'output');
    // MSVC prints its diagnostics on standard output, unless it preprocesses.
    const stderr = mode === 'compile' ? stdout : path.join(folder, 'messages');
    const isGood = await this.runner.run({
      program,
      args,
      cwd,
      env: this.environmentOf(unit),
      stdout,
      stderr,
    });
    const messages = readFileSync(stderr, 'utf8');
    return { error: isGood ? undefined : firstErrorIn(messages), messages, output: stdout };
  }

  /** Diagnostics have to be in English, and ccache may stand behind the compiler's own name. */
  private environmentOf({ environment }: Unit): NodeJS.ProcessEnv {
    const all = { ...this.inherited, ...environment, LC_ALL: 'C', VSLANG: '1033', CCACHE_DISABLE: '1' };
    return Object.fromEntries(Object.entries(all).filter(([name]) => !WRITING_VARIABLES.test(name)));
  }
}

function fitted(args: string[], { style }: Unit, folder: string): string[] {
  if (args.join(' ').length <= MAX_COMMAND_LINE) return args;
  // The mode decides how Clang reads a response file, so it cannot stand in one.
  const isMode = (arg: string): boolean => arg.startsWith('--driver-mode=');
  const file = path.join(folder, 'arguments');
  writeFileSync(file, asResponseFile(args, style));
  return [...args.filter(isMode), `@${file}`];
}
