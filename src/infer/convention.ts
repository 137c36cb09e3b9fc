/** The one convention that most of some headers follow, as keys of a configuration. */
import { best, groupBy } from '../collections.js';
import type { Config, Keys } from '../config/schema.js';
import { settingsResolver } from '../config/settings.js';
import { commentFormOf } from '../header/closing-comment.js';
import { holdsUuid } from '../header/guard-names.js';
import { formsOf } from '../policy/forms.js';
import { expectedName, satisfiesPolicy } from '../policy/naming.js';
import { PRESET_NAMES, PRESETS, type PresetName } from '../policy/presets.js';
import { inferNames, type NameScheme } from './names.js';

/** A header that has a working guard, the pragma, or both. */
export interface Specimen {
  path: string;
  guard: string | undefined;
  hasPragma: boolean;
  hasPragmaInGuard: boolean;
  /** The text after the guard's `#endif`. */
  comment: string;
}

/** The share of headers that makes a convention. */
export const CLEAR = 0.7;
/** Every other comment becomes a warning, which few maintainers want. */
const CLEAR_COMMENT = 0.9;
const MAX_SAMPLE = 2500;

export function conforming(config: Config, specimens: Specimen[]): Specimen[] {
  const settingsOf = settingsResolver(config, '', {});
  return specimens.filter(({ path, guard, hasPragma, hasPragmaInGuard }) => {
    const settings = settingsOf(path);
    const forms = formsOf(settings);
    if (
      forms.guard === (guard ? 'forbidden' : 'required') ||
      (forms.pragma === 'forbidden' && hasPragma) ||
      (forms.pragma === 'required' && !(guard ? hasPragmaInGuard : hasPragma))
    )
      return false;
    return !guard || satisfiesPolicy(settings, guard, path);
  });
}

/** The headers whose guard differs because another header has the one that the convention would give them. */
export function displaced(config: Config, specimens: Specimen[], fitting: Set<Specimen>): Specimen[] {
  const settingsOf = settingsResolver(config, '', {});
  const taken = new Set([...fitting].map(({ guard }) => guard));
  const counts = groupBy(specimens, ({ guard }) => guard);
  return specimens.filter((each) => {
    const expected = expectedName(settingsOf(each.path), each.path);
    return (
      !fitting.has(each) &&
      each.guard &&
      counts.get(each.guard)?.length === 1 &&
      expected &&
      taken.has(expected)
    );
  });
}

/** Those of which the configuration asks a name or a form. */
export function boundBy<T extends { path: string }>(config: Config, specimens: T[]): T[] {
  const settingsOf = settingsResolver(config, '', {});
  return specimens.filter(({ path }) => settingsOf(path).policy !== 'any');
}

export function shareOf<T>(all: T[], test: (each: T) => unknown): number {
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
  const nests = shareOf(specimens, ({ hasPragmaInGuard }) => hasPragmaInGuard);
  const pragmaOnce = nests >= CLEAR ? 'require' : hasBoth >= 0.05 ? 'allow' : undefined;
  if (shareOf(guards, ({ guard }) => holdsUuid(guard)) >= CLEAR)
    return { policy: 'uuid', pragmaOnce, endifComment };
  const scheme = inferNames(guards);
  return scheme && { ...keysFor(scheme, endifComment, specimens), pragmaOnce };
}

export function clearKeys(specimens: Specimen[], threshold: number): Keys | undefined {
  const keys = specimens.length ? inferKeys(specimens) : undefined;
  return keys && conforming(keys, specimens).length >= threshold * specimens.length ? keys : undefined;
}
