import type { Rule } from '../../src/engine/rule.js';
import { workingGuard } from '../../src/header/outline.js';
import { policyName } from '../../src/policy/naming.js';

export const guardName: Rule = {
  name: 'guard-name',
  severity: 'error',
  summary: "A guard's name is not the one that the policy gives.",
  fix: 'safe',
  check({ file, outline, project }) {
    const { settings, path } = file;
    const guard = workingGuard(outline);
    if (!guard || (settings.policy !== 'path' && settings.policy !== 'uuid') || settings.keeps(guard.name))
      return [];
    const expected = project.expectedName(file);
    const conforms = project.acceptsName(file, guard.name);
    if ((conforms && !project.collisionOf(file)) || project.isStandIn(file)) return [];

    const rival = project.rivalForName(file);
    if (rival) {
      return [
        {
          at: guard.at,
          message: `the policy gives the name ${expected} to both this header and ${rival.path}`,
          help: 'rename one of the files, or spell more of the path in "pattern"',
          related: [
            { file: rival, at: project.outline(rival).guard?.at, message: `is to be ${expected} too` },
          ],
        },
      ];
    }
    if (conforms) return [];
    const message = expected ? `${guard.name} should be ${expected}` : `${guard.name} holds no UUID`;
    return [
      {
        at: guard.at,
        message,
        group: project.collisionOf(file) && guard.name,
        fix: { type: 'rename', names: [expected ?? policyName(settings, path)] },
      },
    ];
  },
};
