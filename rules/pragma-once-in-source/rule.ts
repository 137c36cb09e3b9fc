import type { Rule } from '../../src/engine/rule.js';
import { isTranslationUnit } from '../../src/source/kinds.js';

export const pragmaOnceInSource: Rule = {
  name: 'pragma-once-in-source',
  severity: 'warn',
  summary: 'A source file that nothing includes has #pragma once.',
  fix: 'safe',
  alsoChecks: ['pragmas'],
  check({ file, outline, project }) {
    const [pragma] = outline.pragmas ?? [];
    const isCompiled = isTranslationUnit(file.path) || /\.rc$/i.test(file.path);
    if (!pragma || file.kind !== 'source' || !isCompiled) return [];
    if (project.mayBeIncluded(file)) return [];
    return [
      {
        at: pragma.at,
        message: '#pragma once does nothing in a file that is never included, and compilers warn of it',
        fix: { type: 'remove-pragma' },
      },
    ];
  },
};
