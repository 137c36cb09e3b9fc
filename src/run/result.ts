import { join } from 'node:path';
import { hasJournal } from '../fix/journal.js';
import type { Verdict } from '../fix/verdict.js';
import { seenFrom } from '../paths.js';
import type { Project } from '../project/project.js';
import { lineText } from '../source/lines.js';
import type { Finding, LintResult } from '../types.js';
import { textEditsOf, toFindings } from './findings.js';
import { describeLeftOut } from './left-out.js';
import type { Session } from './session.js';
import type { Workspace } from './workspace.js';

function whyNoHeaders({ tree: { skipped } }: Workspace, vendored: number): string {
  if (vendored) return `all ${vendored} are vendored; set "vendored" to [] to check them`;
  if (skipped.gitignore)
    return `.gitignore excludes ${skipped.gitignore}; use --no-gitignore to check what it excludes`;
  if (skipped.ignore) return `"ignore" excludes ${skipped.ignore}`;
  return 'no file has a header\'s extension; list other kinds under "headers"';
}

export function toResult(session: Session, project: Project, verdicts: Verdict[]): LintResult {
  const { workspace } = session;
  const { store } = project;
  const { base } = workspace;
  const verdictOf = toFindings(project, verdicts, base);
  const findings = [...verdictOf.keys()];
  const failures = store.failures.filter(({ path }) => workspace.isInScope(path) || path === '.');
  const inScope = workspace.files.filter(({ kind }) => kind === 'header');
  const own = inScope.filter((file) => !project.ownership.isVendored(file));
  const headers = own
    .filter((file) => store.isReadable(file) && store.isFirstName(file))
    .map(({ path }) => seenFrom(base, path));
  const vendored = inScope.length - own.length;

  const failed = new Set(failures.map(({ path }) => path));
  const notices = own
    .filter((file) => !store.isReadable(file) && !failed.has(file.path))
    .map(({ path }) => `${path} is a binary file and was passed over`);
  notices.push(...store.tree.notices);
  if (!own.length && workspace.expectsHeaders)
    notices.push(`no headers to check: ${whyNoHeaders(workspace, vendored)}`);
  if (hasJournal(store.tree.root))
    notices.push('a fix is under way, or was cut short; "guardlint --fix" finishes it');

  const count = (test: (finding: Finding) => boolean): number => findings.filter(test).length;
  return {
    root: join(store.tree.root, base),
    findings,
    summary: {
      headers: headers.length,
      errors: count(({ severity }) => severity === 'error'),
      warnings: count(({ severity }) => severity === 'warning'),
      fixable: count(({ fix }) => fix === 'safe'),
      vendored,
      baselined: session.baselined,
    },
    headers,
    failures: failures.map(({ path, message }) => ({ path: seenFrom(base, path), message })),
    notices,
    leftOut: describeLeftOut(project, inScope, session.excused, base),
    sourceLine(finding) {
      const verdict = verdictOf.get(finding);
      return verdict ? lineText(store.source(verdict.file).text, finding.line) : '';
    },
    editsOf(finding) {
      const verdict = verdictOf.get(finding);
      return verdict?.safety === 'safe' ? textEditsOf(project, verdict, base) : [];
    },
  };
}
