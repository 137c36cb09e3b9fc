import type { Rule } from '../../src/engine/rule.js';
import { unconditionalPragma, workingGuard } from '../../src/header/outline.js';

export const codeOutsideGuard: Rule = {
  name: 'code-outside-guard',
  severity: 'warn',
  summary: 'Declarations stand before or after the guard.',
  fix: 'unsafe',
  yieldsTo: ['broken-guard'],
  check({ file, outline, project }) {
    const guard = workingGuard(outline);
    const { strict } = file.settings;
    const at = strict ? (guard?.outside?.code ?? guard?.outside?.anything) : guard?.outside?.code;
    if (!guard || !at) return [];
    const isReadOnce = unconditionalPragma(outline) !== undefined;
    if (!strict && (isReadOnce || guard.reentry === 'condition' || project.rereadingOf(file))) return [];
    const isBefore = at.start < guard.open.start;
    const canWiden = !guard.reentry && !guard.outside?.switches;
    return [
      {
        at,
        message: `this stands ${isBefore ? 'before' : 'after'} the guard ${guard.name}, so each inclusion reads it again`,
        related: [
          isBefore
            ? { file, at: guard.at, message: 'the guard opens here' }
            : { file, at: guard.close, message: 'the guard closes here' },
        ],
        fix: canWiden ? { type: 'widen' } : undefined,
        doubt: canWiden ? { reason: 'it may stand outside on purpose', places: [] } : undefined,
      },
    ];
  },
};
