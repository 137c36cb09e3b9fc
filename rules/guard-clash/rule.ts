import { asTestData } from '../../src/engine/leniency.js';
import type { Rule } from '../../src/engine/rule.js';
import type { Clash } from '../../src/project/collisions/clashes.js';

function effectOf({ together, isGuess }: Clash): string {
  if (!together)
    return 'no file here has both yet; in one that does, the header vanishes or the other meaning is lost';
  return isGuess
    ? `${together.unit.path} has both; if that is the library's guard, the second of them vanishes there`
    : `${together.unit.path} has both, so the header vanishes there or the other meaning is lost`;
}

export const guardClash: Rule = {
  name: 'guard-clash',
  severity: 'error',
  summary: "A guard's macro already means something else.",
  fix: 'safe',
  succeeds: ['reserved-guard'],
  check(subject) {
    const {
      file,
      outline: { guard },
      project,
    } = subject;
    const clash = guard && !file.settings.keeps(guard.name) ? project.clashOf(file) : undefined;
    if (!guard || !clash) return [];
    const { name, at } = guard;
    const { meaning, place, together, isGuess } = clash;
    const names = project.namesFor(file).filter((each) => each !== name);
    const effect = effectOf(clash);
    return [
      {
        at,
        message: `the guard ${name} is also ${meaning}`,
        help: names.length
          ? effect
          : `${effect}; the policy gives this name, so change "pattern" or "prefix"`,
        related: [...(place ? [place] : []), ...(together?.chains ?? [])],
        leniency: together && !isGuess ? undefined : 'warning',
        ...asTestData(subject),
        group: name,
        fix: names.length ? { type: 'rename-alone', names } : undefined,
      },
    ];
  },
};
