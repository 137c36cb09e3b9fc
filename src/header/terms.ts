/** What a file can be looked up by, without decoding the outlines of all the others. */
import { hasUsualEnding } from '../source/word-search.js';
import { holdsUuid, reservation } from './guard-names.js';
import { includeKey, type IncludeSetting, type Spelling } from './includes.js';
import type { Licence } from './licences.js';
import type { Guard, Outline } from './outline.js';
import type { Member } from './scripts/flows.js';
import type { Reference } from './scripts/references.js';

/** Each list of an outline that is indexed, and the key of each of its entries. */
export interface Listing<Entry> {
  entriesOf(outline: Outline): readonly Entry[] | undefined;
  /** Nothing for an entry that is not indexed. */
  keyOf(entry: Entry): string | undefined;
}

export interface Entries {
  guard: Guard;
  /** Under the key '': the names of guards that only a search for that very name finds. */
  oddName: string;
  include: Spelling;
  /** Includes in angle brackets, by the guard that their header would most plainly have: `ZLIB_H`. */
  library: Spelling;
  setting: IncludeSetting;
  /** Those of the settings that give a macro a value for this one reading. */
  variation: IncludeSetting;
  naming: NonNullable<Outline['naming']>[number];
  undefine: string;
  /** The macros that a header for many readings undefines. */
  cleanup: string;
  reference: Reference;
  member: Member;
  /** Under the key ''. */
  licence: Licence;
  trait: Trait;
}

export type Topic = keyof Entries;

/** The topics whose entries are plain text, which many files have alike. */
export type TextTopic = { [T in Topic]: Entries[T] extends string ? T : never }[Topic];
export type RecordTopic = Exclude<Topic, TextTopic>;

const itself = (entry: string): string => entry;
const bySpelling = ({ spelling }: { spelling: Spelling }): string => includeKey(spelling);

function plainGuardOf(spelling: Spelling): string | undefined {
  return spelling.startsWith('<') && /\.h(h|pp|xx)?$/i.test(spelling)
    ? spelling.slice(1).replace(/\W/g, '_').toUpperCase()
    : undefined;
}

function oddNamesOf({ guard }: Outline): string[] | undefined {
  const names = guard && [guard.name, guard.define?.name ?? guard.name];
  return names?.filter((name) => !hasUsualEnding(name) && !holdsUuid(name));
}

/** What an outline has, for questions about the project as a whole. */
export type Trait = keyof Outline | 'reservedGuard' | 'cleansUp';

/** It is read many times, to undefine macros, and leaves none defined. */
export function cleansUp({ intent, undefines, defines }: Outline): boolean {
  return intent?.kind === 'multi-include' && undefines !== undefined && !defines?.length;
}

function traitsOf(outline: Outline): Trait[] {
  const traits = (Object.keys(outline) as Trait[]).filter(
    (name) => name !== 'includes' && outline[name as keyof Outline],
  );
  if (outline.guard && reservation(outline.guard.name)) traits.push('reservedGuard');
  if (cleansUp(outline)) traits.push('cleansUp');
  return traits;
}

export const LISTINGS: { [T in Topic]: Listing<Entries[T]> } = {
  guard: { entriesOf: ({ guard }) => guard && [guard], keyOf: ({ name }) => name },
  oddName: { entriesOf: oddNamesOf, keyOf: () => '' },
  include: { entriesOf: ({ includes }) => includes, keyOf: includeKey },
  library: { entriesOf: ({ includes }) => includes, keyOf: plainGuardOf },
  setting: { entriesOf: ({ settings }) => settings, keyOf: bySpelling },
  variation: {
    entriesOf: ({ settings }) => settings,
    keyOf: (setting) => (setting.changed ?? setting.bracketed) && bySpelling(setting),
  },
  naming: { entriesOf: ({ naming }) => naming, keyOf: bySpelling },
  undefine: { entriesOf: ({ undefines }) => undefines, keyOf: itself },
  cleanup: {
    entriesOf: ({ intent, undefines }) => (intent?.kind === 'multi-include' ? undefines : undefined),
    keyOf: itself,
  },
  reference: { entriesOf: ({ references }) => references, keyOf: bySpelling },
  member: { entriesOf: ({ members }) => members, keyOf: bySpelling },
  licence: { entriesOf: ({ licences }) => licences, keyOf: () => '' },
  trait: { entriesOf: traitsOf, keyOf: itself },
};

export const TOPICS = Object.keys(LISTINGS) as Topic[];
