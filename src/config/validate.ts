/** Refuses a bad configuration with one message that names the key and the way out. */
import * as v from 'valibot';
import { causeOf, GuardlintError } from '../errors.js';
import { COMMENT_FIELDS } from '../policy/naming.js';
import { hasUuidField, parsePattern } from '../policy/pattern.js';
import { configSchema, KEY_NAMES, type Config, type Keys } from './schema.js';
import { didYouMean, nearest } from './spelling-hint.js';

/** `origin` names where the value came from: a file, or the options. */
export function validateConfig(value: unknown, origin: string, ruleNames: readonly string[]): Config {
  const refuse = (problem: string): GuardlintError => new GuardlintError(`${origin}: ${problem}`);
  if (Array.isArray(value)) throw refuse('it must be a map of keys and values, not a list');
  const result = v.safeParse(configSchema, value, { abortEarly: true });
  if (!result.success) throw refuse(describe(result.issues[0]));
  for (const keys of [result.output, ...(result.output.overrides ?? [])]) {
    const problem =
      checkRules(keys, ruleNames) ??
      checkGlobs(keys) ??
      checkPattern(keys) ??
      checkComment(keys) ??
      checkForms(keys);
    if (problem) throw refuse(problem);
  }
  return result.output;
}

function describe(issue: v.BaseIssue<unknown>): string {
  const steps = (issue.path ?? []).map(({ key }) =>
    typeof key === 'number' ? `[${key}]` : `.${String(key)}`,
  );
  const key = steps.join('').slice(1);
  const last = steps.at(-1)?.slice(1) ?? '';
  if (!key) return `it must be ${issue.message}, not ${issue.received}`;
  if (issue.type === 'strict_object' && issue.expected === 'never') {
    return `unknown key "${key}"; ${didYouMean(last, [...KEY_NAMES, steps.length > 1 ? 'files' : 'overrides'])}`;
  }
  if (issue.input === undefined) return `"${key}" is missing`;
  if (issue.type === 'picklist') {
    const choices = [...(issue.expected ?? '').matchAll(/"([^"]+)"/g)].map((match) => match[1] ?? '');
    const isSlip = typeof issue.input === 'string' && nearest(issue.input, choices) !== undefined;
    const hint = isSlip ? `; ${didYouMean(String(issue.input), choices)}` : '';
    return `"${key}" must be one of ${choices.join(', ')}, not ${issue.received}${hint}`;
  }
  // YAML reads an unquoted {PATH} as a map, and an unquoted # as the start of a comment.
  const needsQuotes = typeof issue.input === 'object' && ['pattern', 'endifComment', 'prefix'].includes(last);
  const received =
    issue.input === null ? 'empty' : typeof issue.input === 'object' ? shapeOf(issue.input) : issue.received;
  return `"${key}" must be ${issue.message}, not ${received}${needsQuotes ? '; quote it' : ''}`;
}

function shapeOf(value: object): string {
  return Array.isArray(value) ? 'this list' : 'a map';
}

function checkRules({ rules = {} }: Keys, ruleNames: readonly string[]): string | undefined {
  const unknown = Object.keys(rules).find((name) => !ruleNames.includes(name));
  return unknown === undefined ? undefined : `unknown rule "${unknown}"; ${didYouMean(unknown, ruleNames)}`;
}

const GLOB_KEYS = ['files', 'roots', 'headers', 'ignore', 'vendored', 'multiInclude', 'alternatives'];

/** In double quotes, `src\third` holds a tab, and would match nothing without a word. */
function checkGlobs(keys: Record<string, unknown>): string | undefined {
  for (const key of GLOB_KEYS) {
    const glob = [keys[key]]
      .flat()
      .find((each) => typeof each === 'string' && /[\0-\x1f\x85\u2028\u2029]/.test(each));
    if (glob)
      return `"${key}" has an escape in ${JSON.stringify(glob)}, from a backslash in quotes; write the path with /`;
  }
  return undefined;
}

function checkPattern({ pattern, policy }: Keys): string | undefined {
  if (typeof pattern !== 'string') return undefined;
  try {
    parsePattern(pattern);
  } catch (error) {
    return `bad "pattern" ${pattern}: ${causeOf(error)}`;
  }
  if (policy === 'uuid' && !hasUuidField(pattern))
    return `the uuid policy needs {UUID} in "pattern" ${pattern}`;
  if (policy === 'path' && hasUuidField(pattern))
    return `{UUID} in "pattern" needs the uuid policy, not path`;
  return undefined;
}

function checkComment({ endifComment }: Keys): string | undefined {
  if (!endifComment) return undefined;
  const field = [...endifComment.matchAll(/\{(\w*)\}/g)]
    .map((match) => match[1] ?? '')
    .find((name) => !COMMENT_FIELDS.some((known) => known === name));
  if (field !== undefined)
    return `"endifComment" has no field {${field}}; ${didYouMean(field, COMMENT_FIELDS)}`;
  const isComment = /^[ \t]*(\/\/[^\r\n\\]*|\/\*((?!\*\/)[^\r\n])*\*\/)$/.test(endifComment);
  return isComment
    ? undefined
    : `"endifComment" must be one comment, such as " // {guard}", not "${endifComment}"`;
}

function checkForms({ policy, pragmaOnce }: Keys): string | undefined {
  const conflicts = policy === 'pragma-once' && pragmaOnce === 'forbid';
  return conflicts ? '"pragmaOnce": forbid contradicts the pragma-once policy' : undefined;
}
