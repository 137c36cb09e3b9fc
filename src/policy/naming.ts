/** The name that a policy asks for, and the comment that closes a guard. */
import { causeOf, GuardlintError } from '../errors.js';
import { holdsUuid } from '../header/guard-names.js';
import { below, fileName, splitName } from '../paths.js';
import { expandPattern, withPrefix } from './pattern.js';
import type { Policy } from './presets.js';
import type { Spelling } from './spelling.js';

export interface Naming {
  policy: Policy;
  pattern: string | ((path: string) => unknown) | undefined;
  prefix: string;
  spelling: Spelling;
  /** The folder that `{PATH}` starts below. */
  rootOf(path: string): string;
}

export const UUID_PATTERN = '{NAME}_{EXT}_{UUID}';

/** Draws a new UUID on each call, where the pattern has one. */
export function policyName(naming: Naming, path: string, mayStutter = false): string {
  const { pattern = naming.policy === 'uuid' ? UUID_PATTERN : '{PATH}', prefix, spelling } = naming;
  const belowRoot = below(naming.rootOf(path), path);
  if (typeof pattern === 'string')
    return withPrefix(prefix, expandPattern(pattern, belowRoot, spelling), mayStutter);
  const name = callPattern(pattern, belowRoot);
  if (naming.policy === 'uuid' && !holdsUuid(name)) {
    throw new GuardlintError(
      `the "pattern" function gave ${name} for ${path}, but the uuid policy needs a UUID`,
    );
  }
  return withPrefix(prefix, name, mayStutter);
}

function callPattern(pattern: (path: string) => unknown, path: string): string {
  let name: unknown;
  try {
    name = pattern(path);
  } catch (error) {
    throw new GuardlintError(`the "pattern" function failed for ${path}: ${causeOf(error)}`);
  }
  if (typeof name === 'string' && /^[A-Za-z_]\w*$/.test(name)) return name;
  throw new GuardlintError(
    `the "pattern" function gave "${String(name)}" for ${path}, which is not a macro's name`,
  );
}

/** The one name that the policy accepts, if it is that strict. */
export function expectedName(naming: Naming, path: string): string | undefined {
  return naming.policy === 'path' ? policyName(naming, path) : undefined;
}

/** Under `path`, a name may repeat the words that the prefix ends with. */
export function satisfiesPolicy(naming: Naming, name: string, path: string): boolean {
  if (naming.policy !== 'path') return naming.policy !== 'uuid' || holdsUuid(name);
  const isGiven = (expected: string): boolean =>
    name === expected || (naming.spelling === 'llvm' && name === `${expected}_`);
  return (
    isGiven(policyName(naming, path)) || (naming.prefix !== '' && isGiven(policyName(naming, path, true)))
  );
}

export const COMMENT_FIELDS = ['guard', 'file', 'path'] as const;

/** The text after `#endif`. Without a configured form, C headers get a comment that C89 accepts. */
export function closingComment(
  settings: Naming & { endifComment: string | false | undefined },
  path: string,
  guard: string,
): string {
  const {
    endifComment: form = splitName(path).extension.toLowerCase() === 'h' ? ' /* {guard} */' : ' // {guard}',
  } = settings;
  if (form === false) return '';
  // A file's name must not end the comment, or the line.
  const inert = (text: string): string => text.replace(/[\0-\x1f\\*]/g, '_');
  const values = { guard, file: inert(fileName(path)), path: inert(below(settings.rootOf(path), path)) };
  const comment = form.replace(/\{(guard|file|path)\}/g, (_, field: keyof typeof values) => values[field]);
  return /^(\s|$)/.test(comment) ? comment : ` ${comment}`;
}
