#!/usr/bin/env node
/** The `guardlint` program. */
import { existsSync } from 'node:fs';
import { Command, CommanderError, Option } from 'commander';
import { RULES } from '../../rules/index.js';
import { causeOf, codeOf, GuardlintError } from '../errors.js';
import { allowTuning } from '../run/process.js';
import { check } from './check.js';
import { addCheckFlags, addProjectFlags, toOptions, type CheckFlags, type ProjectFlags } from './flags.js';
import { version } from './package.js';
import { STDERR, STDOUT, warn, write } from './terminal.js';

const CANNOT_RUN = 2;
const EXIT_CODES = `
Exit code: 0 no errors; 1 errors, or a patch from --diff; 2 could not run, read or write.`;

/** What clients append to a server's command. The protocol's library reads the process id itself. */
const CLIENT_OPTIONS = [new Option('--stdio'), new Option('--clientProcessId <id>')];

/** Of the flags, the server takes those that say what the project is. */
function refuseForServer(paths: string[], program: Command): void {
  const taken = [...addProjectFlags(new Command()).options, ...CLIENT_OPTIONS].map((each) =>
    each.attributeName(),
  );
  const other = program.options.find((option) => {
    const name = option.attributeName();
    return program.getOptionValueSource(name) === 'cli' && ![...taken, 'lsp', 'baseline'].includes(name);
  });
  if (other) throw new GuardlintError(`${other.long} cannot be used with --lsp`);
  if (paths.length) throw new GuardlintError('--lsp takes no paths; the editor names the files');
}

async function serve(paths: string[], flags: CheckFlags, program: Command): Promise<never> {
  refuseForServer(paths, program);
  // By its address, so that the bundler leaves it out of this file.
  const server = (await import(new URL('./lsp.js', import.meta.url).href)) as typeof import('../lsp/main.js');
  return server.serve(toOptions([], flags), version());
}

function buildProgram(finish: (exitCode: number) => void): Command {
  const program = new Command('guardlint')
    .description('Check and fix the include guards of a C or C++ project.')
    .usage('[options] [paths...]\n       guardlint <command>')
    .version(version())
    .addHelpText('after', EXIT_CODES)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: (text) => write(STDOUT, text),
      writeErr: (text) => write(STDERR, text),
      outputError: (text) =>
        warn(
          text
            .replace(/^error: /, '')
            .trim()
            .replace('\n(', ' ('),
        ),
    });
  for (const option of CLIENT_OPTIONS) program.addOption(option.hideHelp());
  addCheckFlags(program)
    .argument('[paths...]', 'files and folders to report on (default: the working directory)')
    .action(async (paths: string[], flags: CheckFlags) =>
      finish(await (flags.lsp ? serve(paths, flags, program) : check(paths, flags, RULES))),
    );

  program
    .command('init')
    .description('infer the convention in use and write .guardlintrc')
    .argument('[dir]', 'the project root', '.')
    .option('--force', 'replace an existing .guardlintrc')
    .option('--no-gitignore', 'also read what .gitignore excludes')
    .option('--no-cache', 'neither read nor write the cache')
    .action(async (folder: string, flags: { force?: boolean; gitignore: boolean; cache: boolean }) => {
      finish(await (await import('./init.js')).init(folder, flags, RULES));
    });
  addProjectFlags(program.command('list'))
    .description("show each header's protection, macro and exemption")
    .argument('[paths...]', 'files and folders to list')
    .addOption(new Option('--format <name>', 'the listing').choices(['pretty', 'json']).default('pretty'))
    .action(async (paths: string[], _: unknown, command: Command) => {
      // Flags may stand before the command's name as well as after it.
      const given = Object.entries(program.opts()).filter(
        ([key]) => program.getOptionValueSource(key) === 'cli',
      );
      const flags = { ...command.opts<ProjectFlags & { format: string }>(), ...Object.fromEntries(given) };
      finish(await (await import('./list.js')).list(paths, flags, RULES));
    });
  program
    .command('explain')
    .description("print a rule's page, or the table of rules")
    .argument('[rule]')
    .action(async (name: string | undefined) => (await import('./explain.js')).explain(name, RULES));
  return program;
}

/** pre-commit passes file names with no `--` before them, and a name may start with a dash. */
function protectFileNames(args: string[]): string[] {
  return args.map((arg) => (/^-[^=]*[./]/.test(arg) && existsSync(arg) ? `./${arg}` : arg));
}

async function main(args: string[]): Promise<number> {
  let exitCode = 0;
  try {
    await buildProgram((code) => (exitCode = code)).parseAsync(protectFileNames(args), { from: 'user' });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode && CANNOT_RUN;
    if (error instanceof GuardlintError) warn(error.message);
    else if (codeOf(error) && error instanceof Error && 'path' in error)
      warn(`${String(error.path)}: ${causeOf(error)}`);
    else if (process.env.GUARDLINT_DEBUG) console.error(error);
    else warn(`internal error: ${causeOf(error)}. Please report it; GUARDLINT_DEBUG=1 shows where it arose.`);
    return CANNOT_RUN;
  }
}

allowTuning();

// All output has been written by then, and a configuration's stray timers must not keep us alive.
void main(process.argv.slice(2)).then((exitCode) => process.exit(exitCode));
