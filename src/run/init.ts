/** Infers a configuration, writes it, and checks the project with it. */
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { configFileIn } from '../config/locate.js';
import type { Rule } from '../engine/rule.js';
import { causeOf, GuardlintError } from '../errors.js';
import { boundBy, conforming } from '../infer/convention.js';
import { renderConfig } from '../infer/render.js';
import { survey } from '../infer/survey.js';
import type { LintOptions, LintResult } from '../types.js';
import { runLint } from './lint.js';
import { withSession } from './session.js';
import { locate } from './workspace.js';

export interface InitResult {
  file: string;
  text: string;
  /** The protected headers that the convention applies to; without one, all. */
  total: number;
  /** How many of them follow the convention, if there is one. */
  conforming: number | undefined;
  /** The headers that go unguarded on purpose, if they are the reason that there is none. */
  outnumberedBy: number | undefined;
  /** The unguarded headers that are errors only because of the policy. */
  tightened: number;
  result: LintResult;
}

function save(file: string, text: string, force: boolean | undefined): void {
  try {
    writeFileSync(file, text, { flag: force ? 'w' : 'wx' });
  } catch (error) {
    throw new GuardlintError(`cannot write ${file}: ${causeOf(error)}`);
  }
}

export async function runInit(
  folder: string,
  { force, ...given }: LintOptions & { force?: boolean },
  rules: readonly Rule[],
): Promise<InitResult> {
  const options: LintOptions = { ...given, root: folder, paths: [folder], baseline: false };
  const location = locate(options);
  const existing = configFileIn(location.root);
  if (existing && !force) {
    throw new GuardlintError(
      `${path.join(folder, path.basename(existing))} configures guardlint already; use --force to write a new .guardlintrc`,
    );
  }
  const { specimens, harmless, config, outnumberedBy, proposals } = await withSession(
    location,
    { ...options, config: false },
    rules,
    (session) => survey(session.project, session.headersIn(session.project)),
  );
  const bound = config ? boundBy(config, specimens) : specimens;
  const file = path.join(folder, '.guardlintrc');
  const text = renderConfig(config ?? { policy: 'any' }, proposals);
  save(file, text, force);
  const result = await runLint(options, rules);
  return {
    file,
    text,
    total: bound.length,
    conforming: config && conforming(config, bound).length,
    outnumberedBy,
    tightened: result.findings.filter(
      (each) => each.rule === 'missing-guard' && each.severity === 'error' && harmless.has(each.path),
    ).length,
    result,
  };
}
