import type { Outline } from '../header/outline.js';
import type { ProjectFile } from '../tree/file.js';
import type { Evidence, Place } from '../project/place.js';
import type { Project } from '../project/project.js';
import type { Action } from './action.js';

/** The file that a rule looks at. */
export interface Subject {
  file: ProjectFile;
  outline: Outline;
  project: Project;
  /** Of all rules, on or off. */
  ruleNames: readonly string[];
  /** Whether an earlier rule has had its say on the file, and found nothing, silenced or not. */
  foundNothing(rule: string): boolean;
}

/** It is the project's own habit, mere advice for a header that may be a copy, or about headers that nothing confuses. */
export type Excuse = 'house-style' | 'stray' | 'idle-twin' | 'separate-programs';

export interface Problem {
  at?: Place['at'];
  message: string;
  /** What it leads to, or what to do about it. */
  help?: string;
  related?: Place[];
  fix?: Action;
  /** A reason, known to the rule, why the fix is unsafe. */
  doubt?: Evidence;
  /** It is harmless today, or need not be reported at all. A severity that the user gives the rule wins over this. */
  leniency?: 'warning' | Excuse;
  /** Problems with the same group are one fault. */
  group?: string;
  /** There is no problem after all if some file defines this macro. */
  unlessDefined?: string;
}

export interface Rule {
  name: string;
  severity: 'error' | 'warn';
  summary: string;
  /** The best that its fix can be. */
  fix: 'safe' | 'unsafe' | 'none';
  /** Besides headers, it looks at the C-family files whose outline has one of these fields. */
  alsoChecks?: (keyof Outline)[];
  /** It also looks at generated files. */
  checksGenerated?: true;
  /** Another linter's opt-out comment does not silence it. */
  ignoresOptOut?: true;
  /** No suppression comment silences it, unless that names it. */
  ignoresBlanket?: true;
  /** It reports some of what these rules once did, so their suppressions and baseline entries count for it. */
  succeeds?: string[];
  /** One finding per fault: it is not run when one of these earlier rules found something. */
  yieldsTo?: string[];
  check(subject: Subject): Problem[];
}
