import { groupBy } from '../collections.js';
import type { Action } from '../engine/action.js';
import type { Report } from '../engine/check.js';
import type { Evidence } from '../project/place.js';
import type { Project } from '../project/project.js';
import type { Edit } from '../source/edits.js';
import type { ProjectFile } from '../tree/file.js';
import type { Edits } from '../tree/shelf.js';
import type { Use } from '../tree/store.js';
import { rewrite } from './rewrite.js';

/** A report, and what can be done about it. */
export interface Verdict extends Report {
  /** Nothing when no fix is offered. */
  safety: 'safe' | 'unsafe' | null;
  /** Why the fix is not safe, or not offered. */
  hold?: Evidence;
  /** For a held fix that is going to be applied, the files in which any of its holds lies. */
  doubts?: ProjectFile[];
  /** The guard's new name. */
  name?: string;
  /** The occurrences of the old name that follow a rename. */
  uses?: Use[];
}

/** The edits of a fix that is on offer, by file. */
export function editsFor(project: Project, { file, problem, name = '', uses = [] }: Verdict): Edits {
  const action = problem.fix as Action;
  if (action.type !== 'rename') {
    const { path, settings } = file;
    const draft = {
      path,
      settings,
      outline: project.outline(file),
      layout: () => project.habits.layouts.of(file),
      mayTakePragma: () => !project.pragmaObstacleOf(file),
      ...project.store.source(file),
    };
    return new Map([[file, rewrite(draft, action, name)]]);
  }
  const toEdit = ({ offset, word }: Use): Edit => ({ start: offset, end: offset + word.length, text: name });
  const byFile = [...groupBy(uses, (use): ProjectFile => use.file)];
  return new Map(byFile.map(([each, list]) => [each, list.map(toEdit)]));
}

/** The fix in a few words. */
export function describeFix({ problem: { fix }, name }: Verdict): string {
  switch (fix?.type) {
    case 'add-guard':
      return `add the guard ${name}`;
    case 'rename':
      return `rename to ${name}`;
    case 'rename-alone':
      return `rename the guard alone to ${name}`;
    case 'remove-endif':
      return 'remove the second #endif';
    case 'repair':
      return `test and define ${name}`;
    case 'add-pragma':
      return 'add #pragma once';
    case 'to-pragma':
      return 'replace the guard by #pragma once';
    case 'remove-pragma':
      return 'remove #pragma once';
    case 'widen':
      return 'widen the guard';
    case 'set-comment':
      return fix.comment ? `write #endif${fix.comment.replace(/\t+/g, ' ')}` : 'remove the comment';
    case 'unwrap':
      return 'leave only the #include';
    default:
      return 'remove the suppression';
  }
}
