import type { Problem, Rule, Subject } from '../../src/engine/rule.js';
import type { ExternalGuard } from '../../src/header/external-guards.js';
import { protectionOf, workingGuard } from '../../src/header/outline.js';

function checkOne({ file, project }: Subject, guard: ExternalGuard): Problem[] {
  const { macro, at, spelling, defines } = guard;
  // Of a header outside the project we know nothing.
  const { files, certain } = project.resolver.resolve(file, spelling);
  const [target] = files;
  if (!target || !certain || protectionOf(project.outline(target)) === 'none') return [];
  const actual = workingGuard(project.outline(target));
  const problem = {
    at,
    related: [{ file: target, at: actual?.at, message: `protected by ${actual?.name ?? '#pragma once'}` }],
    fix: { type: 'unwrap' as const, guard },
    doubt: { reason: 'the test may be how a build keeps that header out', places: [] },
  };
  if (actual?.name === macro) {
    return defines === 'before'
      ? [{ ...problem, message: `defining ${macro} here hides all of ${target.path}` }]
      : [];
  }
  if (defines) return [];
  return [
    {
      ...problem,
      message: `${macro} is not the guard of ${target.path}, or of any other header`,
      unlessDefined: macro,
    },
  ];
}

export const externalGuard: Rule = {
  name: 'external-guard',
  severity: 'warn',
  summary: 'A guard test around an #include is stale, or hides the header.',
  fix: 'unsafe',
  alsoChecks: 'externalGuards',
  check: (subject) => subject.outline.externalGuards?.flatMap((guard) => checkOne(subject, guard)) ?? [],
};
