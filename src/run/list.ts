/** What `guardlint list` shows. */
import type { Rule } from '../engine/rule.js';
import { isSuppressed } from '../header/comments.js';
import { protectionOf, type Protection } from '../header/outline.js';
import { seenFrom } from '../paths.js';
import type { Project } from '../project/project.js';
import type { ProjectFile } from '../tree/file.js';
import type { LintOptions, LintResult } from '../types.js';
import { toResult } from './result.js';
import { withSession } from './session.js';
import { locate } from './workspace.js';

export interface Entry {
  path: string;
  protection: Protection;
  macro: string | null;
  expected: string | null;
  exempt: string | null;
  /** Why it has warnings that are not reported. */
  spared?: string;
}

function whyExempt(project: Project, file: ProjectFile): string | undefined {
  const outline = project.outline(file);
  const foreign = project.ownership.bundleOf(file)?.reason ?? project.ownership.whyGenerated(file);
  if (foreign) return foreign;
  if (outline.guard || protectionOf(outline) !== 'none') return undefined;
  return (
    project.exemptionOf(file) ??
    (isSuppressed(outline, 'missing-guard') ? 'has a guardlint-disable comment' : undefined)
  );
}

function describe(project: Project, file: ProjectFile, isSpared: boolean): Entry {
  const outline = project.outline(file);
  const exempt = whyExempt(project, file) ?? null;
  const expected = exempt ? null : (project.expectedName(file) ?? null);
  return {
    path: file.path,
    protection: protectionOf(outline),
    macro: outline.guard?.name ?? null,
    expected,
    exempt,
    spared: isSpared ? project.ownership.whyStray(file) : undefined,
  };
}

export function runList(
  options: LintOptions,
  rules: readonly Rule[],
): Promise<{ entries: Entry[]; result: LintResult }> {
  return withSession(locate(options), { ...options, baseline: false }, rules, (session) => {
    const { project, workspace } = session;
    const bundled = workspace.files.filter(
      (file) => file.kind === 'header' && project.ownership.bundleOf(file),
    );
    const spared = new Set(
      session.excusedIn(project).flatMap(({ file, problem }) => (problem.leniency === 'stray' ? file : [])),
    );
    const entries = [...session.headersIn(project), ...bundled]
      .sort((a, b) => a.id - b.id)
      .map((file) => ({
        ...describe(project, file, spared.has(file)),
        path: seenFrom(workspace.base, file.path),
      }));
    return { entries, result: toResult(session, project, []) };
  });
}
