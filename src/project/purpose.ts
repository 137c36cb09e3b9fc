/** Decides whether a header without protection needs none, from what it says and how it is used. */
import { once } from '../collections.js';
import { protectionOf } from '../header/outline.js';
import type { ProjectFile } from './file.js';
import type { SpecialInclusion } from './include-graph.js';
import type { Evidence, Place } from './place.js';
import type { ProjectIndex } from './project-index.js';

/** Each reason completes "the header ...". */
export interface Purpose {
  exempt?: string;
  /** Weak evidence of multi-inclusion. The header is reported, but not fixed. */
  doubt?: Evidence;
}

/** A header in its surroundings. */
interface Usage {
  index: ProjectIndex;
  file: ProjectFile;
  /** The files that pass a second inclusion on to the header. */
  relays: ProjectFile[];
  /** Special inclusions of the header or a relay; `sure` when they cannot mean another file. */
  inclusions: (SpecialInclusion & { sure: boolean })[];
  /** The first of some macros that the header uses, directly or through an unprotected header. */
  firstUsed(macros: string[] | undefined): string | undefined;
  definitions(): string[];
}

type Clue = (usage: Usage) => Evidence | undefined;

const STRONG: Clue[] = [
  isEnclosed,
  takesParameters,
  isInstantiatedTwice,
  isPairedWithCleanup,
  isRelayedAndRedefines,
];
const WEAK: Clue[] = [
  mayBeTemplate,
  followsDefinitions,
  isRelayedOnPurpose,
  isNamedByMacro,
  hasMacrosUndefined,
  isInCycle,
  isAmbiguous,
  mayBeComputed,
];
const MAX_RELAYS = 100;
const MAX_NESTED = 12;
const MAX_CYCLE_SEARCH = 1000;

/** What the header itself, or the configuration, says. It needs no other file. */
export function declaredPurpose(index: ProjectIndex, file: ProjectFile): string | undefined {
  const { intent, multiInclude, generated, optedOut } = index.outline(file);
  if (file.settings.isMultiInclude(file.path)) return 'is listed under multiInclude';
  if (multiInclude) return 'says in a comment that it is included many times';
  if (generated) return 'is generated';
  if (optedOut) return "opts out with another linter's comment";
  const isExcused =
    intent && intent.kind !== 'doubtful' && !(intent.kind === 'forwarding' && file.settings.strict);
  return isExcused ? intent.reason : undefined;
}

export function findPurpose(index: ProjectIndex, file: ProjectFile): Purpose {
  const declared = declaredPurpose(index, file);
  if (declared) return { exempt: declared };
  const usage = usageOf(index, file);
  const strong = firstEvidence(STRONG, usage);
  if (strong) return { exempt: strong.reason };
  const { intent } = index.outline(file);
  return {
    doubt: intent?.kind === 'doubtful' ? { reason: intent.reason, places: [] } : firstEvidence(WEAK, usage),
  };
}

/** Strong evidence that a header, whatever its guard, is meant to be read more than once. */
export function findRereading(index: ProjectIndex, file: ProjectFile): Evidence | undefined {
  const isDeclared = index.outline(file).multiInclude ?? file.settings.isMultiInclude(file.path);
  return isDeclared
    ? { reason: 'is declared multi-include', places: [] }
    : firstEvidence(STRONG, usageOf(index, file));
}

function firstEvidence(clues: Clue[], usage: Usage): Evidence | undefined {
  for (const clue of clues) {
    const evidence = clue(usage);
    if (evidence) return evidence;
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

function usageOf(index: ProjectIndex, file: ProjectFile): Usage {
  const { graph } = index;
  const chain = new Set([file]);
  for (const each of chain) {
    for (const { from, certain } of graph.inclusionsOf(each)) {
      if (certain && chain.size < MAX_RELAYS && protectionOf(index.outline(from)) === 'none') chain.add(from);
    }
  }
  // Namesakes that are all included as <asm/table.h> are all used that way.
  const inclusions = [...chain]
    .flatMap((each) => graph.specialInclusionsOf(each))
    .map((inclusion) => ({ ...inclusion, sure: inclusion.certain || inclusion.spelling.includes('/') }));
  const used = once(() => {
    const macros = new Set(
      inclusions.flatMap(({ setting: { preset = [], changed = [], bracketed = [] } }) => [
        ...preset,
        ...changed,
        ...bracketed.map(([name]) => name),
      ]),
    );
    return new Set(
      unprotectedBelow(index, file).flatMap((each) => index.mentionsIn(each, macros).map(({ word }) => word)),
    );
  });
  return {
    index,
    file,
    relays: [...chain].slice(1),
    inclusions,
    firstUsed: (macros) => macros?.find((macro) => used().has(macro)),
    definitions: once(() => index.definitionsOf(file)),
  };
}

function unprotectedBelow(index: ProjectIndex, file: ProjectFile): ProjectFile[] {
  const found = new Set([file]);
  for (const each of found) {
    for (const spelling of index.outline(each).includes) {
      const { files, certain } = index.resolver.resolve(each, spelling);
      const [target] = files;
      if (!certain || !target || found.size >= MAX_NESTED || !index.store.isReadable(target)) continue;
      if (protectionOf(index.outline(target)) === 'none') found.add(target);
    }
  }
  return [...found];
}

function seenAt({ from, setting }: SpecialInclusion, reason: string, message = 'included here'): Evidence {
  return { reason, places: [{ file: from, at: setting.at, message }] };
}

/** Text that is pasted into a class, namespace or initialiser may be wanted in the next one too. */
function isEnclosed({ inclusions }: Usage): Evidence | undefined {
  const inclusion = inclusions.find(({ sure, setting }) => sure && setting.enclosed);
  return inclusion && seenAt(inclusion, `is included inside braces in ${inclusion.from.path}`);
}

/** Its user sets a macro for this one inclusion, or changes it before the next. */
function takesParameters(usage: Usage): Evidence | undefined {
  for (const inclusion of usage.inclusions.filter(({ sure }) => sure)) {
    const { setting, from } = inclusion;
    const passed = usage.firstUsed(setting.bracketed?.map(([name]) => name));
    if (passed)
      return seenAt(inclusion, `is included between #define and #undef of ${passed} in ${from.path}`);
    const changed = usage.firstUsed(setting.changed);
    if (changed) return seenAt(inclusion, `is included again with another ${changed} in ${from.path}`);
  }
  return undefined;
}

/** One file gives a macro two values for it, so the header depends on that, even if through other macros. */
function isInstantiatedTwice({ inclusions }: Usage): Evidence | undefined {
  const direct = inclusions
    .filter(({ certain, setting }) => certain && (setting.bracketed ?? setting.changed))
    .slice(0, MAX_RELAYS);
  for (const again of direct) {
    const earlier = direct.filter(
      ({ from, spelling, setting }) =>
        from === again.from && spelling === again.spelling && setting.at.start < again.setting.at.start,
    );
    const [macro] =
      earlier
        .flatMap(({ setting }) => setting.bracketed ?? [])
        .find(([name]) => again.setting.preset?.includes(name)) ?? [];
    if (macro) return seenAt(again, `is included again with another ${macro} in ${again.from.path}`);
  }
  return undefined;
}

/** Two weak signs that agree: it resets macros, and its user is read many times. */
function isRelayedAndRedefines(usage: Usage): Evidence | undefined {
  const { intent, undefines } = usage.index.outline(usage.file);
  const resets =
    intent?.kind === 'doubtful' && undefines?.some((macro) => usage.definitions().includes(macro));
  return resets ? isRelayedOnPurpose(usage) : undefined;
}

/** Its user ends with a header that undefines its macros, so the next user has to define them again. */
function isPairedWithCleanup(usage: Usage): Evidence | undefined {
  const { index, file } = usage;
  for (const { from } of index.graph.inclusionsOf(file).slice(0, MAX_NESTED)) {
    for (const other of index
      .outline(from)
      .includes.flatMap((spelling) => index.targetsOf(from, spelling).slice(0, 1))) {
      const { intent, undefines = [] } = index.outline(other);
      const isCleanup = other !== file && intent?.kind === 'multi-include';
      const cleared = isCleanup ? undefines.filter((macro) => usage.definitions().includes(macro)) : [];
      const isDedicated =
        cleared.length === undefines.length && cleared.length > 0 && !index.definitionsOf(other).length;
      if (isDedicated || (cleared.length && cleared.length * 2 >= usage.definitions().length)) {
        return { reason: `defines macros that ${other.path} undefines again`, places: [] };
      }
    }
  }
  return undefined;
}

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

/** Whatever is read many times on purpose may need its own includes each time. */
function isRelayedOnPurpose({ index, file, relays }: Usage): Evidence | undefined {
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

/** After such an `#undef`, a second inclusion is what brings the macro back. */
function hasMacrosUndefined(usage: Usage): Evidence | undefined {
  const { index, file } = usage;
  if (inclusionCount(usage) < 2) return undefined;
  for (const macro of usage.definitions()) {
    const other = index
      .undefiners()
      .get(macro)
      ?.find((each) => each !== file);
    if (!other) continue;
    const start = index.mentionsIn(other, [macro]).find(({ role }) => role === 'undefine')?.offset ?? 0;
    const place: Place = { file: other, at: { start, end: start }, message: `undefines ${macro}` };
    return { reason: `defines ${macro}, which another file undefines`, places: [place] };
  }
  return undefined;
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

const openIncludes = new WeakMap<ProjectIndex, Place[]>();

/** A header that nothing names must be reached some other way, and a computed include is one. */
function mayBeComputed({ index, file }: Usage): Evidence | undefined {
  if (index.graph.inclusionsOf(file).length) return undefined;
  const places = openIncludes.get(index) ?? findOpenIncludes(index);
  openIncludes.set(index, places);
  return places.length
    ? { reason: 'is included by name nowhere, so a computed include may reach it', places }
    : undefined;
}

/** The first computed include whose macro is nowhere set to a plain file name. */
function findOpenIncludes({ store }: ProjectIndex): Place[] {
  store.cover('all');
  const { files } = store.tree;
  const named = new Set(files.flatMap((file) => store.peek(file)?.naming?.map(({ macro }) => macro) ?? []));
  for (const file of files) {
    const open = store.peek(file)?.computed?.find(({ macro }) => !named.has(macro));
    if (open) return [{ file, at: open.at, message: `includes whatever ${open.macro} names` }];
  }
  return [];
}
