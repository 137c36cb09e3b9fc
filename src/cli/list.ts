/** `guardlint list`. */
import type { Rule } from '../engine/rule.js';
import { isSuppressed } from '../header/comments.js';
import { protectionOf, type Protection } from '../header/outline.js';
import { seenFrom } from '../paths.js';
import type { ProjectFile } from '../project/file.js';
import type { Project } from '../project/project.js';
import { printable, table } from '../report/text.js';
import { toResult } from '../run/result.js';
import { withSession } from '../run/session.js';
import { locate } from '../run/workspace.js';
import { toOptions, type ProjectFlags } from './flags.js';
import { printTroubles, relativeToCwd } from './print.js';
import { STDOUT, write } from './terminal.js';

interface Entry {
  path: string;
  protection: Protection;
  macro: string | null;
  expected: string | null;
  exempt: string | null;
}

function whyExempt(project: Project, file: ProjectFile): string | undefined {
  const outline = project.outline(file);
  if (outline.generated) return 'is generated';
  if (outline.guard || protectionOf(outline) !== 'none') return undefined;
  return (
    project.purposeOf(file).exempt ??
    (isSuppressed(outline, 'missing-guard') ? 'has a guardlint-disable comment' : undefined)
  );
}

function describe(project: Project, file: ProjectFile): Entry {
  const outline = project.outline(file);
  const exempt = whyExempt(project, file) ?? null;
  const expected = exempt ? null : (project.expectedName(file) ?? null);
  return {
    path: file.path,
    protection: protectionOf(outline),
    macro: outline.guard?.name ?? null,
    expected,
    exempt,
  };
}

function asTable(headers: Entry[], fromCwd: (path: string) => string): string {
  const rows = headers.map(({ path, protection, macro, expected, exempt }) => {
    const note = exempt
      ? `exempt: it ${exempt}`
      : expected && expected !== macro
        ? `expected ${expected}`
        : '';
    return [fromCwd(path), protection, macro ?? '-', note].map(printable);
  });
  return rows.length ? table([['header', 'protection', 'macro', ''], ...rows]) : '';
}

export async function list(
  paths: string[],
  flags: ProjectFlags & { format: string },
  rules: readonly Rule[],
): Promise<number> {
  const { format, ...rest } = flags;
  const options = { ...toOptions(paths, rest), baseline: false as const };
  return withSession(locate(options), options, rules, (session) => {
    const { project } = session;
    const files = session.subjectsIn(project).filter(({ kind }) => kind === 'header');
    const headers = files.map((file) => ({
      ...describe(project, file),
      path: seenFrom(session.workspace.base, file.path),
    }));
    const result = toResult(session, project, []);
    write(
      STDOUT,
      format === 'json'
        ? `${JSON.stringify({ version: 1, headers }, null, 2)}\n`
        : asTable(headers, relativeToCwd(result.root)),
    );
    printTroubles(result);
    return result.failures.length ? 2 : 0;
  });
}
