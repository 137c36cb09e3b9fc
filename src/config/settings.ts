/** Merges defaults, presets, a configuration, its overrides and the options into one file's settings. */
import { memoize, once } from '../collections.js';
import { below, folderOf, within } from '../paths.js';
import type { Naming } from '../policy/naming.js';
import { hasUuidField } from '../policy/pattern.js';
import { PRESETS } from '../policy/presets.js';
import type { Spelling } from '../policy/spelling.js';
import { Globs } from './globs.js';
import type { Config, Keys, Severity } from './schema.js';

/** Every path that these methods take or give is a project path. */
export interface Settings extends Naming {
  pragmaOnce: 'allow' | 'forbid' | 'require';
  endifComment: string | false | undefined;
  strict: boolean;
  rules: Record<string, Severity>;
  isHeader(path: string): boolean;
  isIgnored(path: string): boolean;
  /** Whether nothing in the folder can be wanted, so that it need not be listed. */
  skipsFolder(path: string): boolean;
  isVendored(path: string): boolean;
  /** The folder whose name alone makes it vendored. */
  vendorFolderOf(path: string): string | undefined;
  /** Whether `vendored` makes an exception for it, or is empty. */
  isTakenBack(path: string): boolean;
  isMultiInclude(path: string): boolean;
  /** The declared alternative that the path belongs to. */
  alternativeOf(path: string): string | undefined;
  keeps(guard: string): boolean;
}

type Layer = Keys & { spelling?: Spelling };

const HEADER_EXTENSION = /\.(h|hh|hpp|hxx|h\+\+|cuh)$/i;
const IN_VENDOR_FOLDER = /(?:^|\/)(?:third[_-]?party|3rdparty|vendor)\//i;

function listOf(globs: string | string[] | undefined): string[] {
  return [globs ?? []].flat();
}

function merge(lower: Layer, upper: Layer): Layer {
  const given = Object.fromEntries(Object.entries(upper).filter(([, value]) => value !== undefined));
  const merged: Layer = { ...lower, ...given, rules: { ...lower.rules, ...upper.rules } };
  merged.ignore = [...listOf(lower.ignore), ...listOf(upper.ignore)];
  // What suited the earlier policy must not contradict a later one.
  if (upper.policy === 'pragma-once' && lower.policy !== upper.policy) merged.pragmaOnce = upper.pragmaOnce;
  const { pattern, policy } = merged;
  if (typeof pattern === 'string' && (policy === 'path' || policy === 'uuid')) {
    if (hasUuidField(pattern) === (policy === 'uuid')) return merged;
    if (upper.pattern) merged.policy = hasUuidField(pattern) ? 'uuid' : 'path';
    else merged.pattern = undefined;
  }
  return merged;
}

function withPreset(layer: Layer): Layer[] {
  return layer.preset ? [{ spelling: 'standard', ...PRESETS[layer.preset] }, layer] : [layer];
}

/** A list that names none of the usual extensions can only be meant as an addition to them. */
function headerTest(globs: string[]): (path: string) => boolean {
  if (!globs.length) return (path) => HEADER_EXTENSION.test(path);
  const replaces = globs.some(
    (glob) => !glob.startsWith('!') && /[.{,](h|hh|hpp|hxx|h\+\+|cuh)([,}]|$)/i.test(glob),
  );
  const listed = new Globs(globs);
  return (path) =>
    listed.covers(path) || (!replaces && HEADER_EXTENSION.test(path) && !listed.isExcepted(path));
}

function vendoredTest(listed: Globs): (path: string) => boolean {
  return (path) => listed.covers(path) || (IN_VENDOR_FOLDER.test(path) && !listed.isExcepted(path));
}

function toSettings(layers: Layer[], base: string): Settings {
  const keys = layers.flatMap(withPreset).reduce(merge, {});
  const { policy = 'any' } = keys;
  const isHeader = headerTest(listOf(keys.headers));
  const vendored = new Globs(listOf(keys.vendored));
  const isVendored = keys.vendored?.length === 0 ? () => false : vendoredTest(vendored);
  const roots = new Globs(listOf(keys.roots), true);
  const ignore = new Globs(listOf(keys.ignore));
  const multiInclude = new Globs(listOf(keys.multiInclude));
  const alternatives = new Globs(listOf(keys.alternatives));
  const keep = new Globs(listOf(keys.keep));
  return {
    policy,
    pattern: keys.pattern,
    prefix: keys.prefix ?? '',
    spelling: keys.spelling ?? 'standard',
    pragmaOnce: keys.pragmaOnce ?? (policy === 'path' || policy === 'uuid' ? 'forbid' : 'allow'),
    endifComment: keys.endifComment,
    strict: keys.strict ?? false,
    rules: keys.rules ?? {},
    rootOf(path) {
      const root = roots.isEmpty ? '' : roots.innermostFolder(folderOf(below(base, path)));
      return root ? within(base, root) : base;
    },
    isHeader: (path) => isHeader(below(base, path)),
    isIgnored: (path) => ignore.covers(below(base, path)),
    skipsFolder: (path) => !ignore.hasExceptions && ignore.covers(below(base, path)),
    isVendored: (path) => isVendored(below(base, path)),
    vendorFolderOf(path) {
      const match = IN_VENDOR_FOLDER.exec(below(base, path));
      const folder = match?.input.slice(0, match.index + match[0].length - 1);
      return folder && !vendored.covers(below(base, path)) ? within(base, folder) : undefined;
    },
    isTakenBack: (path) =>
      keys.vendored?.length === 0 || (vendored.hasExceptions && vendored.isExcepted(below(base, path))),
    isMultiInclude: (path) => multiInclude.covers(below(base, path)),
    alternativeOf(path) {
      const alternative = alternatives.covering(below(base, path));
      return alternative && within(base, alternative);
    },
    keeps: (guard) => keep.matches(guard),
  };
}

/** The settings that a configuration in the folder `base` gives to each path below it. */
export function settingsResolver(config: Config, base: string, options: Keys): (path: string) => Settings {
  const overrides = (config.overrides ?? []).map((keys) => ({ keys, files: new Globs(listOf(keys.files)) }));
  const forMatches = memoize((matches: string) => {
    const applying = overrides.filter((_, index) => matches[index] === '+').map(({ keys }) => keys);
    return toSettings([config, ...applying, options], base);
  });
  if (!overrides.length) return once(() => forMatches(''));
  return (path) =>
    forMatches(overrides.map(({ files }) => (files.covers(below(base, path)) ? '+' : '-')).join(''));
}
