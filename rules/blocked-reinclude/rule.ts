import type { Rule } from '../../src/engine/rule.js';
import { protectionOf, unconditionalPragma } from '../../src/header/outline.js';

export const blockedReinclude: Rule = {
  name: 'blocked-reinclude',
  severity: 'warn',
  summary: 'A protected header is included again with other macro values, to no effect.',
  fix: 'none',
  check({ file, outline, project }) {
    const pragma = unconditionalPragma(outline);
    const { guard } = outline;
    const blocks = pragma ?? (protectionOf(outline) !== 'none' && guard && !guard.reentry);
    const reinclusion = blocks ? project.reinclusionOf(file) : undefined;
    if (!reinclusion) return [];
    const user = reinclusion.places.at(-1)?.file.path;
    return [
      {
        at: pragma?.at ?? guard?.at,
        message: `${user} includes this header again with another ${reinclusion.macro}, but ${pragma ? '#pragma once' : guard?.name} skips it`,
        help: 'if the header is meant to be read many times, remove its protection',
        related: reinclusion.places,
      },
    ];
  },
};
