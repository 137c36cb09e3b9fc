import { asSeparatePrograms, asStray } from '../../src/engine/leniency.js';
import type { Rule } from '../../src/engine/rule.js';
import { othersIn } from '../../src/project/collisions/collisions.js';

export const sharedGuard: Rule = {
  name: 'shared-guard',
  severity: 'warn',
  summary: 'Headers that stand in for each other share a guard.',
  fix: 'none',
  succeeds: ['duplicate-guard'],
  check(subject) {
    const { file, project } = subject;
    const { guard } = subject.outline;
    const collision = project.collisionOf(file);
    if (!guard || collision?.kind !== 'shared') return [];
    const { text, places } = othersIn(project, collision, file);
    return [
      {
        at: guard.at,
        message: `${guard.name} also guards ${text}, probably on purpose`,
        help: `the headers ${collision.family.reason}; if they stand in for each other, list them under "alternatives"`,
        related: places,
        group: guard.name,
        ...(asStray(subject) ?? asSeparatePrograms(subject, collision.members)),
      },
    ];
  },
};
