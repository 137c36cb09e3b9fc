/** The configuration's keys. The validator, the types and the JSON Schema all come from here. */
import * as v from 'valibot';
import { POLICIES, PRESET_NAMES } from '../policy/presets.js';

const SEVERITIES = ['off', 'warn', 'error'] as const;

function key<Schema extends v.GenericSchema>(
  schema: Schema,
  description: string,
): v.OptionalSchema<v.GenericSchema<v.InferInput<Schema>, v.InferOutput<Schema>>, undefined> {
  return v.optional(v.pipe(schema, v.description(description)));
}

const glob = v.pipe(v.string('a glob'), v.minLength(1, 'a glob that is not empty'));
const globs = v.union([v.array(glob), glob], 'a list of globs');
const patternFunction = v.custom<(path: string) => string>((value) => typeof value === 'function');

const keys = {
  policy: key(v.picklist(POLICIES), 'How headers are to be protected and named.'),
  preset: key(v.picklist(PRESET_NAMES), 'A known convention; the other keys override it.'),
  pattern: key(
    v.union([v.string(), patternFunction], 'text'),
    'Literal text and the fields {PATH}, {DIR}, {DIR:n}, {NAME}, {EXT} and {UUID}.',
  ),
  prefix: key(
    v.pipe(v.string('text'), v.regex(/^([A-Za-z_]\w*)?$/, 'letters, digits and "_", with no digit first')),
    'Put before the pattern, unless the name starts with it already.',
  ),
  roots: key(globs, 'Folders that {PATH} starts below; the deepest match wins.'),
  pragmaOnce: key(v.picklist(['allow', 'forbid', 'require']), 'Whether #pragma once may, or must, be there.'),
  endifComment: key(
    v.union([v.string(), v.literal(false)], 'text or false'),
    'The text after #endif, with {guard}, {file} and {path}; false for none.',
  ),
  headers: key(globs, 'The files that are headers.'),
  ignore: key(globs, 'Files and folders that are never read.'),
  vendored: key(globs, 'Folders that are read for collisions and uses, but never reported on or edited.'),
  multiInclude: key(globs, 'Headers meant to be included many times, besides those recognised.'),
  alternatives: key(globs, 'Folders or files that stand in for others, and may share their guards.'),
  keep: key(globs, 'Guard names that are public API: accepted, and never renamed or removed.'),
  strict: key(
    v.boolean('true or false'),
    'Ask for guards on forwarding headers, and allow nothing outside a guard.',
  ),
  rules: key(
    v.record(v.string(), v.picklist(SEVERITIES), 'a map from rule names to off, warn or error'),
    'The severity of each rule.',
  ),
};

const override = v.strictObject({ files: globs, ...keys }, 'a map with "files" and other keys');

export const configSchema = v.strictObject(
  {
    $schema: key(v.string('text'), 'For editors; guardlint does not read it.'),
    ...keys,
    overrides: key(v.array(override, 'a list'), 'Other settings for some files; later entries win.'),
  },
  'a map of keys and values',
);

export const KEY_NAMES = Object.keys(keys);

export type Config = v.InferOutput<typeof configSchema>;
export type Keys = Omit<Config, '$schema' | 'overrides'>;
export type Severity = (typeof SEVERITIES)[number];
