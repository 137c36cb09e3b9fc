/** The command line's flags, and how they become the library's options. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import { POLICIES, PRESET_NAMES } from '../policy/presets.js';
import { FORMATS, type FormatName } from '../report/index.js';
import type { LintOptions } from '../types.js';
import { progressLine } from './terminal.js';

type Settings = NonNullable<LintOptions['settings']>;

export interface ProjectFlags extends Omit<Settings, 'rules'> {
  rule?: Settings['rules'];
  config?: string | false;
  root?: string;
  gitignore: boolean;
  cache: boolean;
}

export interface CheckFlags extends ProjectFlags {
  diff?: boolean;
  fix?: boolean;
  unsafeFixes?: boolean;
  interactive?: boolean;
  verify?: boolean;
  verifyCommand?: string;
  tracked?: boolean;
  lsp?: boolean;
  staged?: boolean;
  since?: string;
  stdinFilename?: string;
  format: FormatName;
  outputFile?: string;
  statistics?: boolean;
  all?: boolean;
  quiet?: boolean;
  maxWarnings?: number;
  exitZero?: boolean;
  color?: boolean;
  baseline?: string | false;
  updateBaseline?: boolean;
}

function addRule(value: string, rules: Record<string, string> = {}): Record<string, string> {
  const [, name, severity] = /^([^=]+)=(.+)$/.exec(value) ?? [];
  if (!name || !severity) throw new InvalidArgumentError('Write it as in reserved-guard=off.');
  return { ...rules, [name]: severity };
}

/** As in ESLint, -1 means no limit. */
function toLimit(value: string): number {
  if (!/^(\d+|-1)$/.test(value)) throw new InvalidArgumentError('It must be a whole number.');
  return value === '-1' ? Infinity : Number(value);
}

export function addProjectFlags(command: Command): Command {
  return command
    .optionsGroup('Settings (these override the configuration):')
    .option('--policy <name>', POLICIES.join(', '))
    .option('--preset <name>', PRESET_NAMES.join(', '))
    .option('--pattern <text>', 'the form of a name, such as "{PATH}_"')
    .option('--prefix <text>', 'put before each name')
    .option('--ignore <glob>', 'never read these; may be repeated', (glob: string, globs: string[] = []) => [
      ...globs,
      glob,
    ])
    .option('--rule <name=severity>', 'off, warn or error; may be repeated', addRule)
    .optionsGroup('Files:')
    .option('--config <file>', 'use this configuration, and no other')
    .option('--no-config', 'read no configuration')
    .option('--root <dir>', 'the project root')
    .option('--no-gitignore', 'also read what .gitignore excludes')
    .option('--no-cache', 'neither read nor write the cache');
}

export function addCheckFlags(command: Command): Command {
  command
    .optionsGroup('Fixing:')
    .addOption(new Option('--diff', 'print the fixes as a patch').conflicts(['fix', 'interactive']))
    .option('--fix', 'apply the safe fixes')
    .option('--unsafe-fixes', 'with --fix, --diff or --interactive: held fixes too')
    .addOption(new Option('--interactive', 'show each fix and ask').conflicts('stdinFilename'))
    .addOption(
      new Option(
        '--verify',
        'with --fix: run the commands of compile_commands.json, and take back the fixes that fail',
      ).conflicts(['diff', 'stdinFilename']),
    )
    .addOption(
      new Option(
        '--verify-command <command>',
        'with --fix: run this command, and take back the fixes that fail it',
      ).conflicts(['diff', 'stdinFilename']),
    );
  return addProjectFlags(command)
    .option('--staged', 'report on the files staged in git, as they are staged')
    .option('--tracked', 'leave out the files that git does not track')
    .option('--since <ref>', 'report on the files changed since the merge base with ref')
    .option('--stdin-filename <path>', 'read this header from standard input')
    .option('--baseline <file>', 'known findings (default: .guardlint-baseline.json)')
    .option('--no-baseline', 'report and fix known findings too')
    .addOption(
      new Option('--update-baseline', 'record the findings as known').conflicts([
        'fix',
        'diff',
        'interactive',
        'stdinFilename',
      ]),
    )
    .optionsGroup('Output:')
    .option('--lsp', 'run as a language server, on standard input and output')
    .addOption(new Option('--format <name>', 'the report').choices(Object.keys(FORMATS)).default('pretty'))
    .option('--output-file <file>', 'write the report there')
    .option('--statistics', 'count the findings by rule')
    .option('--all', 'do not fold a long report')
    .option('--quiet', 'report errors only')
    .option('--max-warnings <n>', 'fail when there are more warnings', toLimit)
    .option('--exit-zero', 'exit with 0 even when there are errors')
    .option('--color', 'always use colour')
    .option('--no-color', 'never use colour');
}

export function toOptions(paths: string[], flags: ProjectFlags & Partial<CheckFlags>): LintOptions {
  const {
    policy,
    preset,
    pattern,
    prefix,
    ignore,
    rule: rules,
    config,
    root,
    gitignore,
    cache,
    staged,
    tracked,
    since,
    baseline,
  } = flags;
  const settings = { policy, preset, pattern, prefix, ignore, rules };
  return {
    paths,
    settings,
    config,
    root,
    gitignore,
    cache,
    staged,
    tracked,
    since,
    baseline,
    onProgress: progressLine(),
  };
}
