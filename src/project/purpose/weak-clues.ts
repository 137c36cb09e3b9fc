/** Signs that a second inclusion of a header may matter. Any one holds the fix that would prevent it. */
import { protectionOf } from '../../header/outline.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Evidence, Place } from '../place.js';
import type { ProjectIndex } from '../project-index.js';
import { seenAt, unprotectedBelow, type Clue, type Usage } from './usage.js';

export const WEAK_CLUES: Clue[] = [
  mayBeTemplate,
  followsDefinitions,
  mayBeEnclosedByMacro,
  isRelayedOnPurpose,
  isNamedByMacro,
  hasMacrosUndefined,
  testsChangingMacro,
  isBelowSpecialInclusion,
  isInCycle,
];

/** These say only that we may not have seen all of its users. */
export const BLIND_SPOTS: Clue[] = [isAmbiguous, mayBeComputed];

const MAX_CYCLE_SEARCH = 1000;

/** A macro can reach the header through another macro, which we do not expand. */
function mayBeTemplate({ inclusions }: Usage): Evidence | undefined {
  const inclusion = inclusions.find(
    ({ setting }) => setting.enclosed ?? setting.bracketed ?? setting.changed,
  );
  if (!inclusion) return undefined;
  const how = inclusion.setting.enclosed
    ? 'may be the one included inside braces'
    : 'is included with macros changed around it';
  return seenAt(inclusion, how);
}

function inclusionCount({ index, file, relays }: Usage): number {
  return Math.max(...[file, ...relays].map((each) => index.graph.inclusionsOf(each).length));
}

/** Two users that each define a macro for it may expect two different results. */
function followsDefinitions(usage: Usage): Evidence | undefined {
  if (inclusionCount(usage) < 2) return undefined;
  for (const inclusion of usage.inclusions) {
    const macro = usage.firstUsed(inclusion.setting.preset);
    if (macro) return seenAt(inclusion, `uses ${macro}, which one of its users defines for it`);
  }
  return undefined;
}

function isReadAgain(index: ProjectIndex, file: ProjectFile): boolean {
  const outline = index.outline(file);
  const { reentry, outside } = outline.guard ?? {};
  return (
    protectionOf(outline) === 'none' || (!outline.pragmas && (reentry ?? outside?.anything) !== undefined)
  );
}

/** `BEGIN_NAMESPACE(a)` opens a brace that we do not see. */
function mayBeEnclosedByMacro(usage: Usage): Evidence | undefined {
  const inclusions = usage.inclusions.filter(({ setting }) => setting.afterMacro);
  const [first] = inclusions;
  const isRepeated = inclusions.length > 1 || inclusionCount(usage) > 1;
  return first && isRepeated ? seenAt(first, 'is included after a macro that may open a scope') : undefined;
}

/** Whatever is read many times on purpose may need its own includes each time. */
export function isRelayedOnPurpose({ index, file, relays }: Usage): Evidence | undefined {
  for (const { from, spelling } of [file, ...relays].flatMap((each) => index.graph.inclusionsOf(each))) {
    const { intent, multiInclude, guard } = index.outline(from);
    const isMulti =
      intent?.kind === 'multi-include' || multiInclude || from.settings.isMultiInclude(from.path);
    if (isMulti || (guard && isReadAgain(index, from))) {
      const reason = `is included by ${from.path}, which can be read more than once`;
      return { reason, places: [{ file: from, at: spelling, message: 'included here' }] };
    }
  }
  return undefined;
}

function isNamedByMacro({ index, file, relays }: Usage): Evidence | undefined {
  // A file that names itself does so for its log messages.
  const [naming] = [file, ...relays].flatMap((each) =>
    index.graph.namingsOf(each).filter(({ from }) => from !== each || each === file),
  );
  return naming && seenAt(naming, 'is named by a macro, ready for a computed include', 'named here');
}

function changeOf(index: ProjectIndex, file: ProjectFile, macro: string, message: string): Place {
  const start = index.mentionsIn(file, [macro]).find(({ role }) => role.includes('define'))?.offset ?? 0;
  return { file, at: { start, end: start }, message };
}

/** After such an `#undef`, a second inclusion is what brings the macro back. */
function hasMacrosUndefined(usage: Usage): Evidence | undefined {
  const { index, file } = usage;
  for (const macro of inclusionCount(usage) < 2 ? [] : (index.outline(file).defines ?? [])) {
    const other = index.undefinersOf(macro).find((each) => each !== file);
    if (other)
      return {
        reason: `defines ${macro}, which another file undefines`,
        places: [changeOf(index, other, macro, `undefines ${macro}`)],
      };
  }
  return undefined;
}

/** A second inclusion gives something else once a macro that the header tests has changed. */
function testsChangingMacro(usage: Usage): Evidence | undefined {
  const { index, file } = usage;
  const { tests = [], guard } = index.outline(file);
  for (const macro of inclusionCount(usage) < 2 ? [] : tests.filter((name) => name !== guard?.name)) {
    const changers = [index.settersOf(macro), index.undefinersOf(macro), index.guardedBy(macro)];
    const other = changers.flatMap((files) => files.slice(0, 2)).find((each) => each !== file);
    if (other)
      return {
        reason: `tests ${macro}, which may change between two inclusions`,
        places: [changeOf(index, other, macro, `changes ${macro}`)],
      };
  }
  return undefined;
}

/** A guarded header that is read once in a special setting passes that on to what it includes. */
function isBelowSpecialInclusion(usage: Usage): Evidence | undefined {
  const { index, file } = usage;
  if (inclusionCount(usage) < 2) return undefined;
  const { enclosed, bracketed, bracketedMacros } = index.surroundings();
  const braces = enclosed.get(file);
  if (braces) return { reason: 'is reached from an include inside braces', places: [braces] };
  const place = bracketed.get(file);
  const wordsOf = (each: ProjectFile): string[] => index.store.source(each).text.match(/\w+/g) ?? [];
  const macro =
    place &&
    unprotectedBelow(index, file)
      .flatMap(wordsOf)
      .find((word) => bracketedMacros.has(word) && !index.outline(file).defines?.includes(word));
  return place && macro
    ? { reason: `uses ${macro}, which may be set around an include that reaches it`, places: [place] }
    : undefined;
}

/** In a cycle it is the second, nested inclusion that supplies the declarations in time. */
function isInCycle({ index, file }: Usage): Evidence | undefined {
  const reached = new Set([file]);
  for (const each of index.outline(file).includes.length ? reached : []) {
    for (const { from, spelling } of index.graph.inclusionsOf(each)) {
      if (from === file)
        return {
          reason: 'is part of an include cycle',
          places: [{ file, at: spelling, message: 'the cycle starts here' }],
        };
      if (reached.size < MAX_CYCLE_SEARCH) reached.add(from);
    }
  }
  return undefined;
}

function isAmbiguous({ index, file }: Usage): Evidence | undefined {
  const inclusion = index.graph.inclusionsOf(file).find(({ certain }) => !certain);
  if (!inclusion) return undefined;
  const place = { file: inclusion.from, at: inclusion.spelling, message: 'this may mean several files' };
  return { reason: 'may be meant by an ambiguous include', places: [place] };
}

/** A header that nothing names must be reached some other way, and a computed include is one. */
function mayBeComputed({ index, file }: Usage): Evidence | undefined {
  const place = index.graph.inclusionsOf(file).length ? undefined : index.surroundings().openInclude;
  return (
    place && { reason: 'is included by name nowhere, so a computed include may reach it', places: [place] }
  );
}
