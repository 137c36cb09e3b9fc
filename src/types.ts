/** The library's options and results. All of this is public, and has to stay compatible. */

export interface LintOptions {
  /** Files and folders to report on. The default is `cwd`. */
  paths?: string[];
  /** What relative paths in these options start from. The default is the working directory. */
  cwd?: string;
  root?: string;
  /** A configuration file to use instead of those in the tree, or `false` for none. */
  config?: string | false;
  /** These override the configuration. */
  settings?: {
    policy?: 'any' | 'path' | 'uuid' | 'pragma-once';
    preset?: 'google' | 'chromium' | 'llvm' | 'boost' | 'ros2' | 'mozilla' | 'misra';
    pattern?: string;
    prefix?: string;
    ignore?: string[];
    rules?: Record<string, 'off' | 'warn' | 'error'>;
  };
  /** `false` also reads what `.gitignore` excludes. */
  gitignore?: boolean;
  /** Report on the files staged in git, and judge their staged bytes. */
  staged?: boolean;
  /** Leave out the files that git does not track, except those that are named. */
  tracked?: boolean;
  /** Report on the files changed since the merge base with this git ref. */
  since?: string;
  /** A baseline file to use instead of the one in the root, or `false` for none. */
  baseline?: string | false;
  /** Report on this one file, with these bytes instead of those on disk. A fix then writes nothing. */
  buffer?: { path: string; content: Uint8Array };
  /** Keep facts about a large project's files in the user's cache folder, to make the next call faster. */
  cache?: boolean;
  /** Called now and then while many files are read. */
  onProgress?: (done: number, total: number) => void;
}

export interface FixOptions extends LintOptions {
  /** Apply held fixes too. */
  unsafe?: boolean;
  /** Plan the fixes, but write nothing. */
  dryRun?: boolean;
  /** Run the commands of `compile_commands.json` before and after, and take back the fixes that fail. */
  verify?: boolean;
  /** Run this shell command in the root before and after, and take back the fixes that fail it. */
  verifyCommand?: string;
  /** Called as verifying goes on, with what it is doing. */
  onVerifyProgress?: (step: string, done: number, total: number) => void;
  /** Asked before each fix. After `quit`, what was accepted is still applied. */
  confirm?: (proposal: { change: Change; held: string | null; patch: Uint8Array }) => Promise<Answer>;
}

export type Answer = 'yes' | 'no' | 'all' | 'quit';

/** Paths are relative to the root, with forward slashes. Lines and columns count from 1. */
export interface Finding {
  rule: string;
  severity: 'error' | 'warning';
  path: string;
  line: number;
  column: number;
  /** The column after the last character, on the same line. */
  endColumn: number;
  message: string;
  /** What the fault leads to, or what to do about it. */
  help: string | null;
  related: { path: string; line: number; message: string }[];
  fix: 'safe' | 'unsafe' | null;
  /** What the fix does. */
  fixDescription: string | null;
  /** Why the fix is unsafe or not offered. The places are among `related`. */
  held: string | null;
  /** Findings with the same group are one fault, such as all that a pasted guard causes. */
  group: string | null;
}

export interface Summary {
  headers: number;
  errors: number;
  warnings: number;
  /** Findings with a safe fix. */
  fixable: number;
  /** Vendored headers, which are not checked. */
  vendored: number;
  /** Findings left out because the baseline knows them. */
  baselined: number;
}

export interface TextEdit {
  path: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  text: string;
}

export interface LintResult {
  /** Absolute. */
  root: string;
  /** Sorted by path, line and rule. */
  findings: Finding[];
  summary: Summary;
  /** The headers that were checked. */
  headers: string[];
  /** Files and folders that could not be checked. */
  failures: { path: string; message: string }[];
  /** What the user should know about the run, such as why it found no header. */
  notices: string[];
  /** What was left out without being asked, each with the way to take it back. */
  leftOut: string[];
  /** The line that a finding points at. */
  sourceLine(finding: Finding): string;
  /** The edits of a finding's safe fix; none for other findings. */
  editsOf(finding: Finding): TextEdit[];
}

/** One fix that was applied. */
export interface Change {
  rule: string;
  path: string;
  /** Such as "rename to ZOO_DOG_H". */
  description: string;
  /** The header's guard before and after; `null` where it has none. */
  oldMacro: string | null;
  newMacro: string | null;
  /** The other files that it edits. */
  alsoEdits: string[];
}

/** What verifying showed. */
export interface Verification {
  /** Fixes that were kept, and that a unit or the command bore out. */
  proved: number;
  /** Fixes that failed, and stay as findings. */
  takenBack: number;
  /** Fixes that no working unit reaches. */
  unreached: number;
  /** Units that failed before any fix, and so prove nothing. */
  failingUnits: number;
}

/** Its findings are those that are left after the fixes. */
export interface FixResult extends LintResult {
  changes: Change[];
  /** With `verify` or `verifyCommand`. */
  verification?: Verification;
  /** After a dry run, the changes as a patch for `git apply` in the root. */
  patch?: Uint8Array;
  /** With `buffer`, its bytes after the fixes. */
  output?: Uint8Array;
}
