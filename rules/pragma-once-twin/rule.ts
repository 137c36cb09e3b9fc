import { allowsLeniency, asSeparatePrograms } from '../../src/engine/leniency.js';
import type { Rule } from '../../src/engine/rule.js';
import { protectionOf } from '../../src/header/outline.js';

const MAX_RELATED = 10;

export const pragmaOnceTwin: Rule = {
  name: 'pragma-once-twin',
  severity: 'warn',
  summary: 'Headers with #pragma once have the same bytes, so GCC may take them for one file.',
  fix: 'none',
  check(subject) {
    const { file, outline, project } = subject;
    // Twins with a guard share that too, which other rules report.
    if (protectionOf(outline) !== 'pragma-once') return [];
    const isApart = ({ path, settings }: typeof file): boolean =>
      settings.alternativeOf(path) !== file.settings.alternativeOf(file.path);
    const twins = project
      .identicalTo(file)
      .slice(0, MAX_RELATED)
      .filter((other) => other !== file && !isApart(other));
    if (!twins[0] || project.isEmpty(file)) return [];
    const isIdle = allowsLeniency(file.settings) && project.areIdleTwins(project.identicalTo(file));
    return [
      {
        at: outline.pragmas?.[0]?.at,
        message: `${twins[0].path} has the same bytes, so GCC may skip one of the two`,
        help: "make them differ, for example by a comment with each file's path",
        leniency: isIdle ? 'idle-twin' : asSeparatePrograms(subject, project.identicalTo(file))?.leniency,
        group: project.identicalTo(file)[0]?.path,
        related: twins.map((twin) => ({ file: twin, message: 'has the same bytes' })),
      },
    ];
  },
};
