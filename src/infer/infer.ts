/** Infers a configuration from the headers of a tree: the main convention, and the folders that stand apart. */
import { best, groupBy } from '../collections.js';
import type { Config, Keys } from '../config/schema.js';
import { folderOf, isWithin } from '../paths.js';
import { PRESETS } from '../policy/presets.js';
import { CLEAR, clearKeys, conforming, shareOf, type Specimen } from './convention.js';

/** A sub-tree has to be clearer than the whole. */
const CLEAR_IN_PART = 0.8;
const MIN_PART = 4;
/** A folder this large is a matter of its own; a smaller one that is off is a slip. */
const LARGE_PART = 10;
/** Up to so many headers that break the convention are slips, and no change of style. */
const MANY_STRAYS = 24;
const MAX_PARTS_TRIED = 24;
const MAX_OVERRIDES = 8;
/** With no main convention, more than these is a list of folders that nobody would keep up. */
const MAX_CONVENTIONS = 4;
/** It means itself as a glob. */
const PLAIN_PATH = /^[\w./+ -]+$/;

type Part = [folder: string, keys: Keys];
const FREE: Keys = { policy: 'any' };

/** Its guards would fit but for the underscores at their ends. */
function isSlip(own: Specimen[], main: Keys): boolean {
  const variants = own.flatMap((each) =>
    ['', '_', '__'].map((end) => ({ ...each, guard: each.guard?.replace(/_*$/, end) })),
  );
  return own.length < LARGE_PART && conforming(main, variants).length * 2 > own.length;
}

function firstWordOf({ guard }: Specimen): string | undefined {
  return guard && /^_*([^_]+)_/.exec(guard)?.[1];
}

/** A small folder whose guards start as those around it do has been moved or renamed, and they were not. */
function isStale(folder: string, own: Specimen[], fitting: Set<Specimen>): boolean {
  const parent = folderOf(folder);
  if (!parent || own.length >= LARGE_PART) return false;
  const around = [...fitting].filter(({ path }) => isWithin(parent, path));
  const [word, users = []] = best(groupBy(around, firstWordOf), ([, { length }]) => length) ?? [];
  const isCustom = word !== undefined && users.length >= Math.max(MIN_PART, CLEAR * around.length);
  return isCustom && shareOf(own, (each) => firstWordOf(each) === word) >= CLEAR;
}

/** Folders near the top that do not follow the given convention: they have another, or are large and have none. */
function distinctParts(specimens: Specimen[], main: Keys | undefined, unguarded: string[]): Part[] {
  const fitting = new Set(main ? conforming(main, specimens) : []);
  const parts: Part[] = [];
  for (const depth of [1, 2, 3]) {
    const folders = [
      ...groupBy(
        outside(parts, specimens).filter(({ path }) => path.split('/').length > depth),
        ({ path }) => path.split('/', depth).join('/'),
      ),
    ]
      .filter(
        ([folder, own]) =>
          PLAIN_PATH.test(folder) && own.length >= Math.max(MIN_PART, specimens.length / 100),
      )
      .filter(([, own]) => shareOf(own, (each) => fitting.has(each)) < 1 - CLEAR)
      .sort(([, a], [, b]) => b.length - a.length);
    for (const [folder, own] of folders.slice(0, MAX_PARTS_TRIED)) {
      if (parts.length === MAX_OVERRIDES || (main && isSlip(own, main)) || isStale(folder, own, fitting))
        continue;
      const size = own.length + unguarded.filter((path) => isWithin(folder, path)).length;
      const keys = clearKeys(own, CLEAR_IN_PART) ?? (main && size >= LARGE_PART ? FREE : undefined);
      if (keys) parts.push([folder, keys]);
    }
  }
  return parts;
}

function outside(parts: Part[], specimens: Specimen[]): Specimen[] {
  return specimens.filter(({ path }) => !parts.some(([folder]) => isWithin(folder, path)));
}

/** Halfway through a change of convention, the folders that lag most are no different from the others. */
function standingOut(specimens: Specimen[], main: Keys, parts: Part[]): Part[] {
  const rest = outside(parts, specimens);
  const scattered = rest.length - conforming(main, rest).length;
  if (scattered <= Math.max(MANY_STRAYS, (1 - CLEAR_IN_PART) * rest.length)) return parts;
  return parts.filter(
    ([folder]) => specimens.filter(({ path }) => isWithin(folder, path)).length > scattered,
  );
}

/** The main convention may turn out to be another than the one from which the folder stood out. */
function isServedBy(main: Keys, [folder, keys]: Part, specimens: Specimen[]): boolean {
  const own = specimens.filter(({ path }) => isWithin(folder, path));
  return conforming(main, own).length >= conforming(keys, own).length;
}

/** An override inherits, so it has to undo what the main keys set and it does not want. */
function asOverride(files: string[], keys: Keys, main: Keys): NonNullable<Config['overrides']>[number] {
  const override = { files: [...files].sort(), ...keys };
  if (keys.policy === 'pragma-once') return override;
  const [inherited, own] = [main, keys].map((each): Keys => ({
    ...(each.preset && PRESETS[each.preset]),
    ...(JSON.parse(JSON.stringify(each)) as Keys),
  }));
  if (keys !== FREE) {
    if (inherited?.prefix && !own?.prefix) override.prefix = '';
    if (inherited?.roots && !own?.roots) override.roots = [];
    if (inherited?.pragmaOnce && !own?.pragmaOnce) override.pragmaOnce = 'forbid';
  } else if (inherited?.pragmaOnce === 'require') override.pragmaOnce = 'allow';
  if (inherited?.endifComment && !own?.endifComment) override.rules = { 'endif-comment': 'off' };
  return override;
}

/** Nothing when there is no clear convention. `foreign` folders have no say in it, and are not held to it. */
export function inferConfig(all: Specimen[], foreign: string[], unguarded: string[]): Config | undefined {
  const exempt = foreign.map((folder): Part => [folder, FREE]);
  const specimens = outside(exempt, all);
  // A folder with its own convention dilutes the main one, so half is enough to start from.
  const likely = clearKeys(specimens, 0.5);
  const distinct = distinctParts(specimens, likely, unguarded);
  const parts = likely ? standingOut(specimens, likely, distinct) : distinct;
  const rest = outside(parts, specimens);
  // A few headers beside the folders with conventions do not make the project's.
  const main = parts.length && rest.length < MIN_PART ? undefined : clearKeys(rest, CLEAR);
  const free = parts.filter(([, keys]) => keys === FREE);
  const bound = parts.filter((part) => !free.includes(part) && !(main && isServedBy(main, part, specimens)));
  const isPatchwork = new Set(bound.map(([, keys]) => JSON.stringify(keys))).size > MAX_CONVENTIONS;
  const held = main ? outside(free, specimens).length : specimens.length - outside(bound, specimens).length;
  if ((!main && isPatchwork) || held * 2 <= specimens.length) return undefined;
  const base = main ?? FREE;
  const needsExemption = ([folder]: Part): boolean => {
    if (bound.some(([outer]) => isWithin(outer, folder))) return true;
    const own = all.filter(({ path }) => isWithin(folder, path));
    return main !== undefined && (!own.length || conforming(main, own).length < own.length);
  };
  const written = [...bound, ...[...free, ...exempt].filter(needsExemption)];
  const overrides = [...groupBy(written, ([, keys]) => JSON.stringify(keys)).values()].map((alike) =>
    asOverride(
      alike.map(([folder]) => `${folder}/**`),
      alike[0]?.[1] ?? FREE,
      base,
    ),
  );
  return overrides.length ? { ...base, overrides } : base;
}

/** Frees single headers from the convention, in the last override. */
export function exempting(config: Config, paths: string[]): Config {
  // A glob without a slash would match at any depth.
  const files = paths
    .filter((path) => PLAIN_PATH.test(path))
    .map((path) => (path.includes('/') ? path : `./${path}`));
  if (!files.length) return config;
  const { overrides = [], ...main } = config;
  const last = overrides.at(-1);
  const isFree = last?.policy === FREE.policy;
  const all = [...(isFree ? [last?.files ?? []].flat() : []), ...files];
  return {
    ...main,
    overrides: [...(isFree ? overrides.slice(0, -1) : overrides), asOverride(all, FREE, main)],
  };
}
