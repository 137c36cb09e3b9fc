/** Evidence from a header's users that it is read many times on purpose. Any one exempts it. */
import { firstWhere } from '../../collections.js';
import { areExclusive, hasDirectiveBetween, type Structure } from '../../header/blocks.js';
import { includeKey } from '../../header/includes.js';
import type { Span } from '../../source/text.js';
import type { SpecialInclusion } from '../includes/graph.js';
import type { Evidence } from '../place.js';
import { isPairedWithCleanup } from './cleanup.js';
import { clearsItsParameters, isEntryToTemplate, isPartOfTemplate } from './parameters.js';
import { isRelayedOnPurpose } from './second-reading.js';
import { seenAt, type Clue, type Usage } from './usage.js';

export const STRONG_CLUES: Clue[] = [
  isEnclosed,
  fillsEnclosedPlaceholder,
  includesItself,
  takesParameters,
  isInstantiatedTwice,
  isComputedTwice,
  isPairedWithCleanup,
  clearsItsParameters,
  isEntryToTemplate,
  isPartOfTemplate,
  isBetweenHalves,
  isRelayedAndRedefines,
];

const MAX_INCLUSIONS = 100;

/** Text that is pasted into a class, namespace or initialiser may be wanted in the next one too. */
function isEnclosed({ inclusions }: Usage): Evidence | undefined {
  const inclusion = inclusions.find(({ sure, setting }) => sure && setting.enclosed);
  return inclusion && seenAt(inclusion, `is included inside braces in ${inclusion.from.path}`);
}

/** The braces may come from two other headers. */
function isBetweenHalves({ index, file, relays }: Usage): Evidence | undefined {
  const places = index.surroundings.betweenHalves();
  const place = [file, ...relays].map((each) => places.get(each)).find(Boolean);
  return (
    place && {
      reason: `is included inside braces that other headers bring, in ${place.file.path}`,
      places: [place],
    }
  );
}

/** A build makes one source from a template for each header of the folder, which nothing includes by name. */
function fillsEnclosedPlaceholder({ index, file }: Usage): Evidence | undefined {
  for (const { from, spelling } of index.placeholdersFor(file)) {
    const setting = index.outline(from).settings?.find((each) => each.spelling === spelling && each.enclosed);
    if (setting)
      return seenAt(
        { from, spelling, setting, certain: false },
        `is included inside braces, as ${spelling.slice(1)}, in ${from.path}`,
      );
  }
  return undefined;
}

/** An unguarded header that includes itself, by name or through a macro, is a loop written for the preprocessor. */
function includesItself({ index, file }: Usage): Evidence | undefined {
  const { includes, computed, naming = [] } = index.outline(file);
  const isSelf = (spelling: string): boolean => {
    const { files, certain } = index.resolver.resolve(file, spelling);
    return certain && files[0] === file && includeKey(spelling) === includeKey(file.path);
  };
  // A wrapper that includes its namesake means the next one on the include path.
  const loops =
    naming.some(({ spelling }) => computed && isSelf(spelling)) ||
    includes.some(
      (spelling) => spelling.startsWith('"') && isSelf(spelling) && index.outline(file).tests?.length,
    );
  return loops ? { reason: 'includes itself', places: [] } : undefined;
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
    .slice(0, MAX_INCLUSIONS);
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
    // The choice may also be made by which of several macros is defined.
    const choice = again.setting.bracketed?.find(([name]) => again.setting.changed?.includes(name));
    const isUndone = ({ setting }: SpecialInclusion): boolean =>
      setting.bracketed?.some(([name]) => again.setting.changed?.includes(name)) ?? false;
    if (choice && earlier.some(isUndone))
      return seenAt(
        again,
        `is included again, between #define and #undef of ${choice[0]}, in ${again.from.path}`,
      );
  }
  return undefined;
}

/** A macro names it, and a template includes that macro several times, with other macros set each time. */
function isComputedTwice({ index, file }: Usage): Evidence | undefined {
  for (const naming of index.graph.namingsOf(file).filter(({ certain }) => certain)) {
    const { from, spelling } = naming;
    const macro = index.outline(from).naming?.find((each) => each.spelling === spelling)?.macro;
    const template = [from, ...index.includedBy(from)].find((each) => {
      const readings = index.outline(each).computed?.filter((include) => include.macro === macro) ?? [];
      return readings.length > 1 && readsAgain(index.structureOf(each), readings);
    });
    if (template && index.outline(from).naming?.filter((each) => each.macro === macro).length === 1)
      return seenAt(naming, `is included several times, as ${macro}, in ${template.path}`, 'named here');
  }
  return undefined;
}

/** Two of the includes are read in one pass, and a macro is defined between them. */
function readsAgain(structure: Structure, includes: { at: Span }[]): boolean {
  const lines = includes.map(({ at }) => firstWhere(structure.directives, ({ start }) => start >= at.start));
  return lines.slice(1).some((second, before) => {
    const first = lines[before] ?? 0;
    const defines = hasDirectiveBetween(structure, first, second, ({ name }) => name === 'define');
    return defines && !areExclusive(structure, first, second);
  });
}

/** Two weak signs that agree: it resets macros, and its user is read many times. */
function isRelayedAndRedefines(usage: Usage): Evidence | undefined {
  const { intent, undefines, defines } = usage.index.outline(usage.file);
  const resets =
    intent?.kind === 'doubtful' &&
    undefines?.slice(0, MAX_INCLUSIONS).some((macro) => defines?.includes(macro));
  return resets ? isRelayedOnPurpose(usage) : undefined;
}
