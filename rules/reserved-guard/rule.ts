import { asStray } from '../../src/engine/leniency.js';
import type { Rule } from '../../src/engine/rule.js';
import { isAutoconfName, looksLikeGuard, reservation, unreserved } from '../../src/header/guard-names.js';
import { workingGuard } from '../../src/header/outline.js';
import { policyName } from '../../src/policy/naming.js';

const UNASKED = { reason: 'the guard works, and code outside the project may test it', places: [] };

export const reservedGuard: Rule = {
  name: 'reserved-guard',
  severity: 'warn',
  summary: "A guard's name is reserved by the language or by autoconf.",
  fix: 'unsafe',
  yieldsTo: ['guard-clash', 'guard-style', 'guard-name'],
  check(subject) {
    const { file, outline, project } = subject;
    const { settings, path } = file;
    const { name = '', at } = workingGuard(outline) ?? {};
    const flaw = reservation(name);
    if ((!flaw && !isAutoconfName(name)) || settings.keeps(name)) return [];
    const expected = project.expectedName(file);
    const isAskedFor = expected
      ? project.acceptsName(file, name)
      : settings.policy === 'uuid' && reservation(policyName(settings, path));
    if (isAskedFor) return [];

    const message = flaw
      ? `${name} ${flaw}, so ${name.startsWith('_') ? 'it is reserved' : 'C++ reserves it'} for the compiler and its library`
      : `${name} is the kind of name that autoconf defines, which would hide this header`;
    const leniency = flaw && project.habits.reservesNames(file) ? 'house-style' : asStray(subject)?.leniency;
    // It is only counted, so it needs no fix.
    if (leniency && !('reserved-guard' in settings.rules)) return [{ at, message, leniency }];
    if (project.collisionOf(file)) return [{ at, message, group: name }];
    const bare = flaw ? unreserved(name) : name.slice('HAVE_'.length);
    // The underscores were all that set __MODEL__ apart from an ordinary name.
    const plain = looksLikeGuard(bare) ? bare : `${bare}_H`;
    // Its neighbours' form is better where that only adds to the name, as the project's prefix does.
    const usual = project
      .namesFor(file)
      .slice(0, 1)
      .filter((each) => each.includes(plain));
    const names = expected ? [expected] : [...usual, plain, policyName(settings, path)].map(unreserved);
    return [{ at, message, fix: { type: 'rename', names }, doubt: UNASKED }];
  },
};
