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
import type { Evidence } from '../place.js';
import type { ProjectIndex } from '../project-index.js';
import { HIDDEN_USERS } from './hidden-users.js';
import { findUnseenWay } from './unseen-ways.js';
import { firstEvidence, here, inclusionsOfAll, seenAt, type Clue, type Usage } from './usage.js';

/** What may differ between two readings. */
const DIFFERENCES: Clue[] = [
  hasMacrosChangedAround,
  mayChangeScope,
  isRelayedOnPurpose,
  isCodeOfAssembly,
  dependsOnMacros,
  ({ index, file }) => cycleThrough(index, file),
];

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
export function isRelayedOnPurpose(usage: Usage): Evidence | undefined {
  const { index } = usage;
  for (const { from, spelling } of inclusionsOfAll(usage)) {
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

/** Assembly repeats instructions by including them again. */
function isCodeOfAssembly({ index, file }: Usage): Evidence | undefined {
  const inclusions = index.outline(file).holds === 'macros' ? [] : index.graph.inclusionsOf(file);
  const user = inclusions.find(({ from }) => /\.(s|sx|asm)$/i.test(from.path));
  return (
    user && {
      reason: 'has code that assembly includes',
      places: [{ file: user.from, at: user.spelling, message: 'included here' }],
    }
  );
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
  const way = reach === 'once' ? findUnseenWay(usage) : undefined;
  if (reach === 'once' && !way) return undefined;
  const isSteady =
    !varies &&
    !isCodeOfAssembly(usage) &&
    !tests.some((macro) => defines.includes(macro) && macro !== guard?.name) &&
    !relays.some(({ kind }) => kind !== 'source');
  if (typeof reach === 'object' && reach.isAdjacent && isSteady && !index.includedBy(file).length)
    return undefined;
  const difference = firstEvidence([...DIFFERENCES, restoresMacros], usage);
  if (!difference) return undefined;
  if (way) {
    return {
      reason: `${difference.reason}, and ${way.file.path} may bring it in twice`,
      places: [...difference.places, way],
    };
  }
  const twice = typeof reach === 'object' ? `${reach.source.path} may read it twice` : 'it may be read twice';
  return { reason: `${difference.reason}, and ${twice}`, places: difference.places };
}
