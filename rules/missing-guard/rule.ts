import type { Action } from '../../src/engine/action.js';
import type { Rule, Subject } from '../../src/engine/rule.js';
import { protectionOf } from '../../src/header/outline.js';
import { formsOf } from '../../src/policy/forms.js';

function remedy({ file, project }: Subject): Action {
  const { guard } = formsOf(file.settings);
  const followsNeighbours = guard === 'allowed' && file.settings.policy === 'any';
  if (
    guard === 'forbidden' ||
    (followsNeighbours && project.neighbours.usePragma(file) && !project.pragmaObstacleOf(file))
  )
    return { type: 'add-pragma' };
  return { type: 'add-guard', names: project.neighbours.namesFor(file) };
}

export const missingGuard: Rule = {
  name: 'missing-guard',
  severity: 'error',
  summary: 'A header has neither a guard nor #pragma once.',
  fix: 'safe',
  check(subject) {
    const { file, outline, project } = subject;
    if (outline.guard || protectionOf(outline) !== 'none') return [];
    if (project.exemptionOf(file)) return [];
    const doubt = project.whyRereadingMatters(file);
    const [pragma] = outline.pragmas ?? [];
    return [
      {
        at: pragma?.at,
        message: pragma
          ? '#pragma once protects this header with some compilers only'
          : 'this header has no include guard',
        help: doubt && 'if it is meant to be included many times, say "guardlint-multi-include" in a comment',
        fix: remedy(subject),
      },
    ];
  },
};
