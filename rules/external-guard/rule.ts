import type { Problem, Rule, Subject } from '../../src/engine/rule.js';
import type { ExternalGuard, GuardTest } from '../../src/header/external-guards.js';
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

function checkTest({ file, outline, project }: Subject, { macro, at }: GuardTest): Problem[] {
  const header = project.formerOwnerOf(file, macro);
  if (!header) return [];
  const actual = workingGuard(project.outline(header));
  // Testing both names is how a file gets along with old and new versions of the header.
  if (outline.guardTests?.some((other) => other.macro === actual?.name)) return [];
  return [
    {
      at,
      message: `nothing defines ${macro}, which looks like a former guard of ${header.path}`,
      help: actual ? `test ${actual.name}, or remove the test` : 'remove the test',
      related: [{ file: header, at: actual?.at, message: `protected by ${actual?.name ?? '#pragma once'}` }],
      unlessDefined: macro,
    },
  ];
}

export const externalGuard: Rule = {
  name: 'external-guard',
  severity: 'warn',
  summary: "A test of another header's guard is stale, or hides the header.",
  fix: 'unsafe',
  alsoChecks: ['externalGuards', 'guardTests'],
  check(subject) {
    const { externalGuards = [], guardTests = [] } = subject.outline;
    return [
      ...externalGuards.flatMap((guard) => checkOne(subject, guard)),
      ...guardTests.flatMap((test) => checkTest(subject, test)),
    ];
  },
};
