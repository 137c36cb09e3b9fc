/** Infers a configuration from the headers of a tree. */
import { best, groupBy } from '../collections.js';
import type { Config, Keys } from '../config/schema.js';
import { settingsResolver } from '../config/settings.js';
import { commentFormOf } from '../header/closing-comment.js';
import { holdsUuid } from '../header/guard-names.js';
import { isWithin } from '../paths.js';
import { formsOf } from '../policy/forms.js';
import { satisfiesPolicy } from '../policy/naming.js';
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
const MIN_PART = 3;
const MAX_PARTS_TRIED = 24;
const MAX_OVERRIDES = 8;
const MAX_SAMPLE = 2500;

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
  const variants = PRESET_NAMES.flatMap((name): Keys[] => {
    const preset = PRESETS[name];
    // Plain {PATH} is everyone's; it is LLVM's or Boost's only where the names say so.
    const isOthers =
      pattern === '{PATH}' &&
      spelling !== preset.spelling &&
      shareOf(specimens, ({ guard }) => guard?.startsWith(`${name.toUpperCase()}_`)) < CLEAR;
    if (preset.pattern !== pattern || isOthers || (preset.endifComment && !endifComment)) return [];
    const keys: Keys = { preset: name, prefix: prefix === (preset.prefix ?? '') ? undefined : prefix };
    if (endifComment !== preset.endifComment) keys.endifComment = endifComment;
    return [keys, { ...keys, roots }];
  });
  return best([...variants, plain], score) ?? plain;
}

function inferKeys(all: Specimen[]): Keys | undefined {
  const stride = Math.ceil(all.length / MAX_SAMPLE);
  const specimens = all.filter((_, index) => index % stride === 0);
  if (shareOf(specimens, ({ guard }) => !guard) >= CLEAR) return { policy: 'pragma-once' };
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

/** Folders one or two levels down that have a clear convention, and not the given one. */
function distinctParts(specimens: Specimen[], main: Keys | undefined): [folder: string, keys: Keys][] {
  const fitting = new Set(main ? conforming(main, specimens) : []);
  const parts: [string, Keys][] = [];
  for (const depth of [1, 2]) {
    const open = specimens.filter(
      ({ path }) => path.split('/').length > depth && !parts.some(([folder]) => isWithin(folder, path)),
    );
    const folders = [...groupBy(open, ({ path }) => path.split('/', depth).join('/'))]
      .filter(
        ([folder, own]) =>
          /^[\w./+ -]+$/.test(folder) && own.length >= Math.max(MIN_PART, specimens.length / 100),
      )
      .filter(([, own]) => shareOf(own, (each) => fitting.has(each)) < 1 - CLEAR)
      .sort(([, a], [, b]) => b.length - a.length);
    for (const [folder, own] of folders.slice(0, MAX_PARTS_TRIED)) {
      const keys = parts.length < MAX_OVERRIDES && clearKeys(own, CLEAR_IN_PART);
      if (keys) parts.push([folder, keys]);
    }
  }
  return parts;
}

/** An override inherits, so it has to undo what the main keys set and it does not want. */
function asOverride(folder: string, keys: Keys, main: Keys): NonNullable<Config['overrides']>[number] {
  const override = { files: [`${folder}/**`], ...keys };
  if (keys.policy === 'pragma-once') return override;
  const [inherited, own] = [main, keys].map((each): Keys => ({
    ...(each.preset && PRESETS[each.preset]),
    ...(JSON.parse(JSON.stringify(each)) as Keys),
  }));
  if (inherited?.prefix && !own?.prefix) override.prefix = '';
  if (inherited?.roots && !own?.roots) override.roots = [];
  if (inherited?.pragmaOnce && !own?.pragmaOnce) override.pragmaOnce = 'forbid';
  if (inherited?.endifComment && !own?.endifComment) override.rules = { 'endif-comment': 'off' };
  return override;
}

/** Nothing when there is no clear convention. */
export function inferConfig(specimens: Specimen[]): Config | undefined {
  // A folder with its own convention dilutes the main one, so half is enough to start from.
  const likely = clearKeys(specimens, 0.5);
  const parts = distinctParts(specimens, likely);
  const rest = specimens.filter(({ path }) => !parts.some(([folder]) => isWithin(folder, path)));
  const main = parts.length || !likely ? clearKeys(rest, CLEAR) : clearKeys(specimens, CLEAR);
  if (!main && rest.length * 2 >= specimens.length) return undefined;
  const base = main ?? { policy: 'any' };
  const overrides = parts.map(([folder, keys]) => asOverride(folder, keys, base));
  return overrides.length ? { ...base, overrides } : base;
}
