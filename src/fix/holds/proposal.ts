/** What every hold is given, and the few helpers that they share. */
import type { Guard, Outline } from '../../header/outline.js';
import type { Evidence, Place } from '../../project/place.js';
import type { Project } from '../../project/project.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Use } from '../../tree/store.js';

/** A fix that is being judged. */
export interface Proposal {
  project: Project;
  file: ProjectFile;
  outline: Outline;
  /** The guard's new name, if it gets one. */
  name: string | undefined;
  /** Occurrences of the old name, in the header itself and wherever they could mean this header. */
  uses: Use[];
  /** Occurrences of a macro that are no part of their own file's guard. */
  outsideGuards(macro: string): Use[];
}

export interface Cause extends Evidence {
  /** All the files that it lies in, where `places` shows only the first few. */
  files?: ProjectFile[];
}

export type Hold = (proposal: Proposal) => Cause | undefined;

export const MAX_PLACES = 5;

export function placesOf(uses: Use[]): Place[] {
  return uses.slice(0, MAX_PLACES).map(({ file, offset, word }) => ({
    file,
    at: { start: offset, end: offset + word.length },
    message: `uses ${word}`,
  }));
}

export function because(uses: Use[], reason: (first: Use) => string): Cause | undefined {
  return uses[0] && { reason: reason(uses[0]), places: placesOf(uses), files: uses.map(({ file }) => file) };
}

/** Whether an occurrence is the guard's own test, definition or closing comment. */
export function isPartOfGuard({ offset, role }: Use, guard: Guard | undefined): boolean {
  const isInDefine = guard?.define !== undefined && guard.define.start < offset && offset < guard.define.end;
  return role === 'label' || offset === guard?.at.start || isInDefine;
}

export function realUses({ uses, file, outline }: Proposal): Use[] {
  return uses.filter(
    (use) => use.role !== 'label' && !(use.file === file && isPartOfGuard(use, outline.guard)),
  );
}
