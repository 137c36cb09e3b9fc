import type { Problem, Rule, Subject } from '../../src/engine/rule.js';
import { macroNamedBy } from '../../src/header/closing-comment.js';
import { likenessToFile, looksLikeGuard, unreserved } from '../../src/header/guard-names.js';
import type { Guard } from '../../src/header/outline.js';

function describe({ name, fault, define, junk, repeat }: Guard): Problem {
  switch (fault) {
    case 'mismatch':
      return { message: `the guard tests ${name} but defines ${define?.name}` };
    case 'undefined':
      return { message: `the guard tests ${name} but never defines it` };
    case 'inverted':
      return { message: `the guard asks for ${name} to be defined already, so the header is skipped` };
    case 'junk':
      return {
        message: `${junk?.written} is not a macro's name${junk?.written === name ? '' : `; the compiler reads only ${name}`}`,
      };
    case 'repeated':
      return {
        at: repeat,
        message: `${name} guards two blocks, so this one is always skipped`,
        help: 'merge the blocks, or remove this one',
      };
    default:
      return { message: `the guard ${name} has no #endif`, help: 'find the conditional that is not closed' };
  }
}

/** The policy's name; else the one that resembles the file, or that the closing comment backs. */
function candidates({ file, project }: Subject, guard: Guard): string[] {
  const { path, settings } = file;
  const closing = macroNamedBy(guard.close?.comment ?? '');
  const score = (name: string): number =>
    4 * likenessToFile(name, path) + 2 * Number(name === closing) + Number(name === name.toUpperCase());
  const isWhole =
    !guard.junk || (looksLikeGuard(guard.name) && /^[A-Za-z_]\w*(\s|;|$)/.test(guard.junk.written));
  const own = isWhole
    ? [guard.name, guard.define?.name ?? guard.name]
    : [unreserved(guard.junk?.written ?? '')];
  const accepted = own.filter((name) => settings.keeps(name) || project.acceptsName(file, name));
  return [...new Set([...accepted.sort((a, b) => score(b) - score(a)), ...project.namesFor(file)])];
}

export const brokenGuard: Rule = {
  name: 'broken-guard',
  severity: 'error',
  summary: 'A guard does not work.',
  fix: 'safe',
  checksGenerated: true,
  check(subject) {
    const { guard } = subject.outline;
    if (!guard?.fault) return [];
    const problem = { at: guard.at, ...describe(guard) };
    if (guard.fault === 'unclosed' || guard.fault === 'repeated') return [problem];
    return [{ ...problem, fix: { type: 'repair', names: candidates(subject, guard) } }];
  },
};
