/** Names for a new or copied guard. */
import { holdsUuid, reservation, unreserved } from '../../header/guard-names.js';
import { fileName, splitName } from '../../paths.js';
import { policyName, UUID_PATTERN } from '../../policy/naming.js';
import { expandPattern, withPrefix } from '../../policy/pattern.js';
import { applyShape, qualified, shapesOf, type Shape } from '../../policy/shapes.js';
import { hasUsualEnding } from '../../source/word-search.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Habits } from './habits.js';

const PLAIN_SHAPE: Shape = { prefix: '', pattern: '{PATH}', root: '' };
const MAX_QUALIFIERS = 3;

function isBare({ prefix, pattern }: Shape): boolean {
  return !prefix && /^\{name/i.test(pattern);
}

/** Names that differ only in case, or in the underscores at their ends, are one to a reader. */
function essenceOf(name: string): string {
  return name.replace(/^_+|_+$/g, '').toUpperCase();
}

export interface Copied {
  guard: string;
  original: ProjectFile;
  /** The header to tell it apart from. */
  rival: ProjectFile;
}

const SAYS_NOTHING = /^(inc|include|src|sources?)$/i;

/** The path without the folders that tell it from no rival, or that only repeat the file's name. */
function tellingPathOf({ path, folder }: ProjectFile, rival?: ProjectFile): string {
  const [own, theirs] = [folder.split('/'), rival?.folder.split('/') ?? []];
  while (own.length && own.at(-1) === theirs.pop()) own.pop();
  const stem = splitName(path).stem.toUpperCase();
  const telling = own.filter((name) => name && !SAYS_NOTHING.test(name) && name.toUpperCase() !== stem);
  return [...telling, fileName(path)].join('/');
}

/** Candidates under `any`, the best first. A copy passes its guard and its original, to be named alike. */
export function namesByHabit(habits: Habits, file: ProjectFile, copied?: Copied): string[] {
  const { path, settings } = file;
  const habit = habits.shapeIn(file.folder);
  if (copied ? holdsUuid(copied.guard) : habit === 'uuid') return [expandPattern(UUID_PATTERN, path)];

  const inherited = copied ? shapesOf(copied.original.path, copied.guard) : [];
  const usual = habit === undefined || habit === 'uuid' ? [] : [habit];
  // An ending that the original forgot is not handed down, where the others have one.
  const isFit = (shape: Shape): boolean => {
    const endsWell = (each: Shape): boolean => hasUsualEnding(applyShape(each, path) ?? '');
    return applyShape(shape, path) !== undefined && (endsWell(shape) || !usual.some(endsWell));
  };
  const [kept] = inherited.filter(isFit);
  // A copy does not give up its prefix for a barer name.
  const shapes = kept ? [kept, ...usual.filter((shape) => !kept.prefix || !isBare(shape))] : usual;
  const [nearest = PLAIN_SHAPE] = shapes;
  const longer = Array.from({ length: shapes.length && MAX_QUALIFIERS }, (_, at) =>
    qualified(nearest, at + 1),
  );
  const telling = tellingPathOf(file, copied?.rival);
  const names = [
    ...(settings.pattern || settings.prefix ? [policyName(settings, path)] : []),
    ...shapes.flatMap((shape) => applyShape(shape, path) ?? []),
    ...[telling, path].flatMap((each) => longer.flatMap((shape) => applyShape(shape, each) ?? [])),
    policyName(settings, path),
    // Where an outside header has the plain name.
    ...['', 'LOCAL_'].map((prefix) => withPrefix(prefix, expandPattern('{PATH}', path))),
  ];
  const severity = settings.rules['reserved-guard'];
  const allowsReserved =
    severity === 'off' || (severity === undefined && names.some(reservation) && habits.reservesNames(file));
  const all = [...new Set(allowsReserved ? names : names.map(unreserved))];
  return copied ? all.filter((name) => essenceOf(name) !== essenceOf(copied.guard)) : all;
}
