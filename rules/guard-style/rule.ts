import type { Problem, Rule, Subject } from '../../src/engine/rule.js';
import { hasPragmaInGuard, workingPragma, type Guard } from '../../src/header/outline.js';
import { formsOf } from '../../src/policy/forms.js';

function checkGuarded({ file, outline }: Subject, guard: Guard): Problem | undefined {
  const forms = formsOf(file.settings);
  const [pragma] = outline.pragmas ?? [];
  if (forms.guard === 'forbidden') {
    if (file.settings.keeps(guard.name)) return undefined;
    return {
      at: guard.at,
      message: `the policy asks for #pragma once, not the guard ${guard.name}`,
      fix: { type: 'to-pragma' },
    };
  }
  if (forms.pragma === 'forbidden' && pragma) {
    return {
      at: pragma.at,
      message: 'the policy allows no #pragma once beside the guard',
      fix: { type: 'remove-pragma' },
    };
  }
  if (forms.pragma !== 'required' || hasPragmaInGuard(outline)) return undefined;
  return {
    at: pragma?.at ?? guard.at,
    message: 'the policy asks for #pragma once inside the guard',
    fix: { type: 'add-pragma' },
  };
}

function checkUnguarded({ file, outline, project }: Subject): Problem | undefined {
  const pragma = workingPragma(outline);
  const forms = formsOf(file.settings);
  if (!pragma || forms.guard !== 'required') return undefined;
  return {
    at: pragma.at,
    message: `the policy asks for a guard ${forms.pragma === 'required' ? 'around' : 'instead of'} #pragma once`,
    fix: { type: 'add-guard', names: project.namesFor(file) },
  };
}

export const guardStyle: Rule = {
  name: 'guard-style',
  severity: 'error',
  summary: 'A header has a guard where the policy asks for the pragma, or the reverse.',
  fix: 'safe',
  check(subject) {
    const { guard } = subject.outline;
    if (guard?.fault) return [];
    const problem = guard ? checkGuarded(subject, guard) : checkUnguarded(subject);
    const { file, project } = subject;
    return problem && !project.isStandIn(file)
      ? [{ ...problem, group: project.collisionOf(file) && guard?.name }]
      : [];
  },
};
