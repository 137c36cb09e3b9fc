/** `guardlint init`. */
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { configFileIn } from '../config/locate.js';
import { renderConfig, type Proposals } from '../config/render.js';
import type { Rule } from '../engine/rule.js';
import { causeOf, GuardlintError } from '../errors.js';
import { protectionOf, workingGuard } from '../header/outline.js';
import { lint, type LintOptions } from '../index.js';
import { isWithin } from '../paths.js';
import { conforming, inferConfig, type Specimen } from '../policy/infer.js';
import { proposeAlternatives, proposeVendored } from '../project/proposals.js';
import { counted, printable } from '../report/text.js';
import { withSession, type Session } from '../run/session.js';
import { locate } from '../run/workspace.js';
import { printTroubles } from './print.js';
import { progressLine, STDOUT, write } from './terminal.js';

function survey(session: Session): { specimens: Specimen[]; proposals: Proposals } {
  const { project } = session;
  const headers = session.subjectsIn(project).filter(({ kind }) => kind === 'header');
  const vendored = proposeVendored(project.store.tree.root, headers);
  const specimens = headers.flatMap((file): Specimen[] => {
    const outline = project.outline(file);
    const guard = workingGuard(outline);
    const isOurs = !outline.generated && !vendored.some((folder) => isWithin(folder, file.path));
    if (!isOurs || protectionOf(outline) === 'none') return [];
    return [
      {
        path: file.path,
        guard: guard?.name,
        hasPragma: outline.pragmas !== undefined,
        comment: guard?.close?.comment ?? '',
      },
    ];
  });
  return { specimens, proposals: { vendored, alternatives: proposeAlternatives(project, headers) } };
}

function save(file: string, text: string, force: boolean | undefined): void {
  try {
    writeFileSync(file, text, { flag: force ? 'w' : 'wx' });
  } catch (error) {
    throw new GuardlintError(`cannot write ${file}: ${causeOf(error)}`);
  }
}

export async function init(
  folder: string,
  flags: { force?: boolean; gitignore: boolean },
  rules: readonly Rule[],
): Promise<number> {
  const options: LintOptions = {
    root: folder,
    paths: [folder],
    gitignore: flags.gitignore,
    baseline: false,
    onProgress: progressLine(),
  };
  const location = locate(options);
  const existing = configFileIn(location.root);
  if (existing && !flags.force) {
    throw new GuardlintError(
      `${path.join(folder, path.basename(existing))} configures guardlint already; use --force to write a new .guardlintrc`,
    );
  }
  const { specimens, proposals } = await withSession(location, { ...options, config: false }, rules, survey);
  const config = inferConfig(specimens);
  const file = path.join(folder, '.guardlintrc');
  const text = renderConfig(config ?? { policy: 'any' }, proposals);
  save(file, text, flags.force);

  const result = await lint(options);
  const { errors, warnings, fixable } = result.summary;
  const total = counted(specimens.length, 'protected header');
  const lines = [
    `Wrote ${file}:`,
    '',
    ...text
      .trimEnd()
      .split('\n')
      .map((line) => `    ${line}`.trimEnd()),
    '',
    config
      ? `${counted(conforming(config, specimens).length, 'of', 'of')} ${total} conform.`
      : `There is no clear convention among ${total}, so the policy is "any".`,
    errors + warnings
      ? `It finds ${counted(errors, 'error')} and ${counted(warnings, 'warning')}. Next:`
      : 'With it there are no findings.',
  ];
  const where = folder === '.' ? '' : ` ${folder}`;
  if (fixable) lines.push(`  guardlint --fix${where}              fixes ${fixable} of them`);
  if (errors + warnings)
    lines.push(`  guardlint --update-baseline${where}  accepts what is left, so that only new findings fail`);
  write(STDOUT, `${lines.map(printable).join('\n')}\n`);
  printTroubles(result);
  return result.failures.length ? 2 : 0;
}
