/** Infers a configuration from the headers of a tree. */
import { best, groupBy } from '../collections.js';
import type { Config, Keys } from '../config/schema.js';
import { settingsResolver } from '../config/settings.js';
import { commentFormOf } from '../header/closing-comment.js';
import { holdsUuid } from '../header/guard-names.js';
import { folderOf, isWithin } from '../paths.js';
import { formsOf } from '../policy/forms.js';
import { satisfiesPolicy } from '../policy/naming.js';
import type { PresetName } from '../policy/presets.js';
import { PRESET_NAMES, PRESETS } from '../policy/presets.js';
import { inferNames, type NameScheme } from './names.js';

/** A header that has a working guard, the pragma, or both. */
export interface Specimen {
  path: string;
  guard: string | undefined;
  hasPragma: boolean;
  /** The text after the guard's `#endif`. */
  comment: string;
}

/** The share of headers that makes a convention; a sub-tree has to be clearer than the whole. */
const CLEAR = 0.7;
const CLEAR_IN_PART = 0.8;
/** Every other comment becomes a warning, which few maintainers want. */
const CLEAR_COMMENT = 0.9;
const MIN_PART = 4;
/** A folder this large is a matter of its own; a smaller one that is off is a slip. */
const LARGE_PART = 10;
/** Up to so many headers that break the convention are slips, and no change of style. */
const MANY_STRAYS = 24;
const MAX_PARTS_TRIED = 24;
const MAX_OVERRIDES = 8;
/** With no main convention, more than these is a list of folders that nobody would keep up. */
const MAX_CONVENTIONS = 4;
const MAX_SAMPLE = 2500;
/** It means itself as a glob. */
const PLAIN_PATH = /^[\w./+ -]+$/;

export function conforming(config: Config, specimens: Specimen[]): Specimen[] {
  const settingsOf = settingsResolver(config, '', {});
  return specimens.filter(({ path, guard, hasPragma }) => {
    const settings = settingsOf(path);
    const forms = formsOf(settings);
    if (
      forms.guard === (guard ? 'forbidden' : 'required') ||
      forms.pragma === (hasPragma ? 'forbidden' : 'required')
    )
      return false;
    return !guard || satisfiesPolicy(settings, guard, path);
  });
}

/** Those of which the configuration asks a name or a form. */
export function boundBy<T extends { path: string }>(config: Config, specimens: T[]): T[] {
  const settingsOf = settingsResolver(config, '', {});
  return specimens.filter(({ path }) => settingsOf(path).policy !== 'any');
}

function shareOf<T>(all: T[], test: (each: T) => unknown): number {
  return all.filter(test).length / Math.max(all.length, 1);
}

/** The form that most closing comments have, as `endifComment` says it. */
function commonComment(specimens: Specimen[]): string | undefined {
  const guarded = specimens.filter(({ guard }) => guard);
  const formOf = ({ path, guard = '', comment }: Specimen): string | false | undefined =>
    commentFormOf(comment, guard, path);
  const [form, users = []] = best(groupBy(guarded, formOf), ([, { length }]) => length) ?? [];
  return form && users.length >= CLEAR_COMMENT * guarded.length ? form : undefined;
}

/** The shortest keys that do as well as the scheme: a preset's, where one fits. */
function keysFor(scheme: NameScheme, endifComment: string | undefined, specimens: Specimen[]): Keys {
  const { pattern, prefix, roots, spelling } = scheme;
  const plain: Keys = {
    policy: 'path',
    pattern,
    prefix: prefix || undefined,
    roots: roots.length ? roots : undefined,
    endifComment,
  };
  const score = (keys: Keys): number => conforming({ ...keys, pragmaOnce: 'allow' }, specimens).length;
  const variantsOf = (name: PresetName): Keys[] => {
    const preset = PRESETS[name];
    if (preset.pattern !== pattern || (preset.endifComment && !endifComment)) return [];
    const keys: Keys = { preset: name, prefix: prefix === (preset.prefix ?? '') ? undefined : prefix };
    if (endifComment !== preset.endifComment) keys.endifComment = endifComment;
    return [keys, { ...keys, roots }];
  };
  // A plain path is everyone's. It is LLVM's, Boost's or Mozilla's where the names say so, or need its spelling.
  const isTelling = (name: PresetName): boolean =>
    /^\{path\}$/i.test(pattern)
      ? shareOf(specimens, ({ guard }) => guard?.toLowerCase().startsWith(`${name}_`)) >= CLEAR
      : PRESETS[name].endifComment === endifComment;
  const bySpelling = PRESET_NAMES.filter((name) => PRESETS[name].spelling === spelling);
  const choices = [
    ...PRESET_NAMES.filter(isTelling).flatMap(variantsOf),
    plain,
    ...bySpelling.flatMap(variantsOf),
  ];
  return best(choices, score) ?? plain;
}

function inferKeys(all: Specimen[]): Keys | undefined {
  const stride = Math.ceil(all.length / MAX_SAMPLE);
  const specimens = all.filter((_, index) => index % stride === 0);
  if (shareOf(specimens, ({ guard }) => !guard) > 0.5) return { policy: 'pragma-once' };
  const guards = specimens.flatMap(({ path, guard }) => (guard ? [{ path, guard }] : []));
  const endifComment = commonComment(specimens);
  const hasBoth = shareOf(specimens, ({ guard, hasPragma }) => guard && hasPragma);
  const pragmaOnce = hasBoth >= CLEAR ? 'require' : hasBoth >= 0.05 ? 'allow' : undefined;
  if (shareOf(guards, ({ guard }) => holdsUuid(guard)) >= CLEAR)
    return { policy: 'uuid', pragmaOnce, endifComment };
  const scheme = inferNames(guards);
  return scheme && { ...keysFor(scheme, endifComment, specimens), pragmaOnce };
}

function clearKeys(specimens: Specimen[], threshold: number): Keys | undefined {
  const keys = specimens.length ? inferKeys(specimens) : undefined;
  return keys && conforming(keys, specimens).length >= threshold * specimens.length ? keys : undefined;
}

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
function isStale(own: Specimen[], around: Specimen[]): boolean {
  const [word, users = []] = best(groupBy(around, firstWordOf), ([, { length }]) => length) ?? [];
  const isCustom = word !== undefined && users.length >= Math.max(MIN_PART, CLEAR * around.length);
  return own.length < LARGE_PART && isCustom && shareOf(own, (each) => firstWordOf(each) === word) >= CLEAR;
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
      const around = [...fitting].filter(({ path }) => depth > 1 && isWithin(folderOf(folder), path));
      if (parts.length === MAX_OVERRIDES || (main && isSlip(own, main)) || isStale(own, around)) continue;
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
