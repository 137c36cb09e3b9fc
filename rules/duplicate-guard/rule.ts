import type { Action } from '../../src/engine/action.js';
import { allowsLeniency } from '../../src/engine/leniency.js';
import type { Problem, Rule, Subject } from '../../src/engine/rule.js';
import { fileName } from '../../src/paths.js';
import { othersIn, type Collision } from '../../src/project/collisions/collisions.js';

function consequence(
  { meeting, original, isTie, fitsAlike, counterpart, overlap }: Collision,
  { file }: Subject,
): string {
  if (meeting) {
    const { source, first, second } = meeting;
    const [includes, so] = meeting.isConditional() ? ['may include', 'and then'] : ['includes', 'so'];
    const both = source === first ? second.path : 'both';
    const pair = first === file || second === file ? both : `${first.path} and ${second.path}`;
    return `${source.path} ${includes} ${pair}, ${so} the compiler skips ${second.path} there`;
  }
  // Namesakes with nothing in common may each have come to the name by themselves.
  const areStrangers = !overlap && (fitsAlike || fileName(counterpart.path) === fileName(file.path));
  if (isTie || areStrangers) return 'whichever of them is included second is skipped';
  return file === original
    ? 'this looks like the original; rename the copy'
    : `this looks like a copy of ${original.path}`;
}

/** A guard that names one of the headers better than the others was pasted, whatever the habit. */
function asHarmless(
  { members, fitsAlike, areApart, whyHarmless }: Collision,
  { file: { settings }, project }: Subject,
): Pick<Problem, 'help' | 'leniency'> | undefined {
  if (!allowsLeniency(settings) || !areApart) return undefined;
  const reason = (fitsAlike ? project.whyNamesakesAreApart(members) : undefined) ?? whyHarmless();
  return reason === undefined ? undefined : { help: reason, leniency: 'warning' };
}

/** A paste is the copy's fault. Once a unit reads both, a hook on either header has to fail. */
function asOriginal(
  { original, isTie, areApart }: Collision,
  { file, project }: Subject,
): Pick<Problem, 'leniency'> | undefined {
  const isBlameless = file === original && !isTie && areApart;
  return isBlameless && allowsLeniency(file.settings) && project.knowsGuards()
    ? { leniency: 'warning' }
    : undefined;
}

function remedy(
  { original, isTie, counterpart }: Collision,
  { file, project }: Subject,
  guard: string,
): Action | undefined {
  if (file.settings.keeps(guard) || (file === original && !isTie)) return undefined;
  const names = project
    .namesFor(file, { guard, original, rival: counterpart })
    .filter((name) => name !== guard);
  return names.length ? { type: 'rename', names, yields: file === original } : undefined;
}

export const duplicateGuard: Rule = {
  name: 'duplicate-guard',
  severity: 'error',
  summary: 'Another header has the same guard.',
  fix: 'safe',
  alsoChecks: ['guard'],
  checksGenerated: true,
  ignoresOptOut: true,
  check(subject) {
    const { file, outline, project } = subject;
    const collision = project.collisionOf(file);
    if (!outline.guard || collision?.kind !== 'duplicate') return [];
    const { name, at } = outline.guard;
    const { text, places } = othersIn(project, collision, file);
    return [
      {
        at,
        message: `${name} also guards ${text}`,
        help: consequence(collision, subject),
        ...asOriginal(collision, subject),
        ...asHarmless(collision, subject),
        related: [...places, ...(collision.meeting?.chains ?? [])],
        group: name,
        fix: remedy(collision, subject, name),
      },
    ];
  },
};
