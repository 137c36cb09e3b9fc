/**
 * Does a second reading of a header matter? Not if no unit can come to it twice and all its users are known, and
 * not if nothing that it depends on can differ the second time. Each reason completes "the header ...".
 */
import { isPredefined } from '../../header/guard-names.js';
import { protectionOf } from '../../header/outline.js';
import { MAX_MACROS } from '../../header/unguarded.js';
import type { ProjectFile } from '../../tree/file.js';
import { isStandardMacro } from '../collisions/standard-names.js';
import { closureOf, cycleThrough } from '../includes/closure.js';
import { passesOn } from '../includes/twice.js';
import type { Evidence, Place } from '../place.js';
import type { ProjectIndex } from '../project-index.js';
import { firstEvidence, seenAt, type Clue, type Usage } from './usage.js';

/** Users that the include graph does not show, and that may read it any number of times. */
const HIDDEN_USERS: Clue[] = [
  isNamedByMacro,
  mayBeComputed,
  mayFillPlaceholder,
  servesOnlyAsCopy,
  isIncludedByDraft,
  expectsOutsideUsers,
];

/** What may differ between two readings. */
const DIFFERENCES: Clue[] = [
  hasMacrosChangedAround,
  mayChangeScope,
  isRelayedOnPurpose,
  dependsOnMacros,
  ({ index, file }) => cycleThrough(index, file),
];

function here(file: ProjectFile, reason: string, at?: Place['at']): Evidence {
  return { reason, places: [{ file, at, message: 'in this header' }] };
}

function isNamedByMacro({ index, file, relays }: Usage): Evidence | undefined {
  // A file that names itself does so for its log messages.
  const [naming] = [file, ...relays].flatMap((each) =>
    index.graph.namingsOf(each).filter(({ from }) => from !== each || each === file),
  );
  return naming && seenAt(naming, 'is named by a macro, ready for a computed include', 'named here');
}

/** A header that nothing names must be reached some other way, and a computed include is one. */
function mayBeComputed({ index, file }: Usage): Evidence | undefined {
  const place = index.graph.inclusionsOf(file).length ? undefined : index.surroundings.openInclude();
  return (
    place && { reason: 'is included by name nowhere, so a computed include may reach it', places: [place] }
  );
}

function mayFillPlaceholder({ index, file }: Usage): Evidence | undefined {
  const [placeholder] = index.placeholdersFor(file);
  if (!placeholder) return undefined;
  const { from, spelling } = placeholder;
  return {
    reason: `may be what a build fills in for ${spelling.slice(1)} in ${from.path}`,
    places: [{ file: from, at: spelling, message: 'has that include' }],
  };
}

/** The copy has another name, and the build may go on to write below its last line. */
function servesOnlyAsCopy({ index, file }: Usage): Evidence | undefined {
  if (index.graph.inclusionsOf(file).length) return undefined;
  const reader = index.readersOf(file).find(({ handling }) => handling === 'copied');
  return (
    reader && {
      reason: `is included by name nowhere, but ${reader.from.path} copies it`,
      places: [{ file: reader.from, at: reader.at, message: 'named here' }],
    }
  );
}

function isIncludedByDraft({ index, file, relays }: Usage): Evidence | undefined {
  const draft = [file, ...relays]
    .flatMap((each) => index.readersOf(each))
    .find(({ from }) => from.kind === 'draft');
  return (
    draft && {
      reason: `is included by ${draft.from.path}, which has changes that are not staged`,
      places: [{ file: draft.from, at: draft.at, message: 'included here' }],
    }
  );
}

/** Where nothing in the tree includes it, its own text is all that shows how others do. */
function expectsOutsideUsers({ index, file }: Usage): Evidence | undefined {
  const { intent } = index.outline(file);
  return intent?.kind === 'doubtful' && !index.graph.inclusionsOf(file).length
    ? here(file, intent.reason)
    : undefined;
}

/** A macro can reach the header through another macro, which we do not expand. */
function hasMacrosChangedAround(usage: Usage): Evidence | undefined {
  for (const inclusion of usage.inclusions) {
    const { bracketed, changed, preset } = inclusion.setting;
    if (bracketed ?? changed) return seenAt(inclusion, 'is included with macros changed around it');
    const macro = usage.firstUsed(preset);
    if (macro) return seenAt(inclusion, `uses ${macro}, which one of its users defines for it`);
  }
  return undefined;
}

/** `BEGIN_NAMESPACE(a)` opens a brace that we do not see, and so does an include of a header that opens one. */
function mayChangeScope({ index, file, inclusions }: Usage): Evidence | undefined {
  const afterMacro = inclusions.find(({ setting }) => setting.afterMacro);
  if (afterMacro) return seenAt(afterMacro, 'is included after a macro that may open a scope');
  const braces = index.surroundings.enclosed().get(file);
  return braces && { reason: 'is reached from an include inside braces', places: [braces] };
}

/** Whatever is read many times on purpose may need its own includes each time. */
export function isRelayedOnPurpose({ index, file, relays }: Usage): Evidence | undefined {
  for (const { from, spelling } of [file, ...relays].flatMap((each) => index.graph.inclusionsOf(each))) {
    const { intent, multiInclude, guard } = index.outline(from);
    const isMulti =
      intent?.kind === 'multi-include' || multiInclude || from.settings.isMultiInclude(from.path);
    if (isMulti || (guard && !guard.fault && passesOn(index, from, spelling))) {
      const reason = `is included by ${from.path}, which can be read more than once`;
      return { reason, places: [{ file: from, at: spelling, message: 'included here' }] };
    }
  }
  return undefined;
}

/** What a new guard would stop from being read again: the header, and what it includes that has none. */
function exposedBy({ index, file }: Usage): ProjectFile[] {
  const isOpen = (each: ProjectFile): boolean => {
    const outline = index.outline(each);
    const { reentry, outside } = outline.guard ?? {};
    const leaks = (reentry ?? 'late') !== 'late' || (outside && !outside.hasOnlyIncludesAbove);
    return (
      protectionOf(outline) === 'none' ||
      (!outline.pragmas && Boolean(leaks || index.undefinersOf(outline.guard?.name ?? '').length))
    );
  };
  return [...closureOf(index, [file], isOpen)];
}

function undefinedElsewhere(
  index: ProjectIndex,
  file: ProjectFile,
  words: Iterable<string>,
): Evidence | undefined {
  for (const macro of words) {
    const other = index.undefinersOf(macro).find((each) => each !== file);
    if (!other) continue;
    const start = index.mentionsIn(other, [macro]).find(({ role }) => role === 'undefine')?.offset ?? 0;
    const place = { file: other, at: { start, end: start }, message: `undefines ${macro}` };
    return { reason: `depends on ${macro}, which another file undefines`, places: [place] };
  }
  return undefined;
}

/** Any include between the two readings may set a macro that it tests, or take away one that it defines or uses. */
function macroDependenceOf(index: ProjectIndex, file: ProjectFile): Evidence | undefined {
  const outline = index.outline(file);
  const { tests = [], defines = [], guard, intent, includes } = outline;
  if (protectionOf(outline) !== 'none' || outline.generated)
    return here(file, 'includes a header that can be read again');
  if (intent?.kind === 'doubtful' || intent?.kind === 'multi-include') return here(file, intent.reason);
  if (Math.max(tests.length, defines.length) === MAX_MACROS)
    return here(file, 'has too many macros to follow');
  const tested = tests.find(
    (macro) => !isPredefined(macro) && macro !== guard?.name && !defines.includes(macro),
  );
  if (tested) return here(file, `tests ${tested}, which may change between two inclusions`);
  const known = defines.find((macro) => isStandardMacro(macro) || !/[A-Z]/.test(macro));
  if (known) return here(file, `defines ${known}, which a header outside the project may undefine`);
  const asserts = includes.find((spelling) => /^<(assert\.h|cassert)$/.test(spelling));
  if (asserts && index.undefinersOf('NDEBUG').length)
    return here(file, 'includes the header of assert, which follows NDEBUG', asserts);
  const used = index.store.ask(file, 'wordsInCapitals');
  return undefinedElsewhere(
    index,
    file,
    new Set([...defines, ...used.filter((word) => !isStandardMacro(word))]),
  );
}

function dependsOnMacros(usage: Usage): Evidence | undefined {
  for (const each of exposedBy(usage)) {
    const { varies } = usage.index.outline(each);
    const evidence = varies ? here(each, varies) : macroDependenceOf(usage.index, each);
    if (!evidence) continue;
    return each === usage.file
      ? evidence
      : { ...evidence, reason: `includes ${each.path}, which can be read again and may differ` };
  }
  return undefined;
}

/** Including it twice in one file, with a header from outside in between, may be how a macro is put back. */
function restoresMacros({ index, file }: Usage): Evidence | undefined {
  const [macro] = index.outline(file).defines ?? [];
  for (const { from, spelling } of macro ? index.graph.inclusionsOf(file) : []) {
    const { repeats, includes } = index.outline(from);
    const repeat = repeats?.find((each) => each.spelling === spelling && !each.isAdjacent);
    const later = includes.slice(includes.indexOf(spelling) + 1);
    if (repeat && later.some((each) => !index.targetsOf(from, each).length)) {
      const places = [{ file: from, at: repeat.at, message: 'included again here' }];
      return {
        reason: `is included again after a header from outside, which may have undefined ${macro}`,
        places,
      };
    }
  }
  return undefined;
}

export function whyRereadingMatters(usage: Usage): Evidence | undefined {
  const { index, file, relays } = usage;
  const { section, varies, tests = [], defines = [], guard } = index.outline(file);
  if (section && !guard)
    return here(file, 'has a section with its own guard, which a later inclusion may ask for', section);
  const hidden = firstEvidence(HIDDEN_USERS, usage);
  if (hidden) return hidden;

  const reach = index.reachOf(file);
  const [reader] = reach === 'once' ? [file, ...relays].flatMap((each) => index.readersOf(each)) : [];
  if (reach === 'once' && !reader) return undefined;
  const isSteady =
    !varies &&
    !tests.some((macro) => defines.includes(macro) && macro !== guard?.name) &&
    !relays.some(({ kind }) => kind !== 'source');
  if (typeof reach === 'object' && reach.isAdjacent && isSteady && !index.includedBy(file).length)
    return undefined;
  const difference = firstEvidence([...DIFFERENCES, restoresMacros], usage);
  if (!difference) return undefined;
  if (reader) {
    return {
      reason: `${difference.reason}, and ${reader.from.path} may bring it in twice`,
      places: [...difference.places, { file: reader.from, at: reader.at, message: 'named here' }],
    };
  }
  const twice = typeof reach === 'object' ? `${reach.source.path} may read it twice` : 'it may be read twice';
  return { reason: `${difference.reason}, and ${twice}`, places: difference.places };
}
