/** Users that the include graph does not show, and that may read a header any number of times. */
import { posix } from 'node:path';
import type { ProjectFile } from '../../tree/file.js';
import type { SpecialInclusion } from '../includes/graph.js';
import { isStandardHeader } from '../includes/system-headers.js';
import { passesOn } from '../includes/twice.js';
import type { Evidence } from '../place.js';
import { leavesParameterOpen } from './parameters.js';
import { aliasesOf } from './unseen-ways.js';
import { here, inclusionsOfAll, seenAt, type Clue, type Usage } from './usage.js';

/** Each reason completes "the header ...". */
export const HIDDEN_USERS: Clue[] = [
  isNamedByMacro,
  hasUserThatRereadsItself,
  isRepeatedUnderAlias,
  wrapsOutsideHeader,
  findsItselfNext,
  mayBeComputed,
  mayFillPlaceholder,
  isIncludedByDraft,
  servesOnlyScripts,
  expectsOutsideUsers,
  leavesParameterOpen,
];

/** Such a macro is for a library's computed include. Another may hold a source's name for its log messages. */
const FOR_INCLUDE = /INCLUDE|ITERAT|PP_FILENAME|GENERIC/;

function isNamedByMacro(usage: Usage): Evidence | undefined {
  const { index, file, relays } = usage;
  const open = inclusionsOfAll(usage).filter(({ from, spelling }) => passesOn(index, from, spelling));
  const isForInclude = ({ from, setting }: SpecialInclusion): boolean =>
    index
      .outline(from)
      .naming?.some(({ at, macro }) => at.start === setting.at.start && FOR_INCLUDE.test(macro)) ?? false;
  const mayBeRead = (named: ProjectFile, naming: SpecialInclusion): boolean =>
    named === file ||
    isForInclude(naming) ||
    (naming.from !== named && (named.kind !== 'source' || index.store.filesWith('computed').length > 0));
  const [naming] = [...new Set([file, ...relays, ...open.map(({ from }) => from)])].flatMap((each) =>
    index.graph.namingsOf(each).filter((one) => mayBeRead(each, one)),
  );
  return naming && seenAt(naming, 'is named by a macro, ready for a computed include', 'named here');
}

function hasUserThatRereadsItself({ index, relays }: Usage): Evidence | undefined {
  for (const file of relays) {
    const { at } = index.outline(file).computed?.find(({ macro }) => macro === '__FILE__') ?? {};
    if (at)
      return {
        reason: `is included by ${file.path}, which includes itself`,
        places: [{ file, at, message: 'here' }],
      };
  }
  return undefined;
}

function isRepeatedUnderAlias(usage: Usage): Evidence | undefined {
  for (const { from, spelling } of aliasesOf(usage)) {
    const { at } = usage.index.outline(from).repeats?.find((each) => each.spelling === spelling) ?? {};
    if (at)
      return {
        reason: `may be the ${spelling.slice(1)} that ${from.path} includes twice`,
        places: [{ file: from, at, message: 'included again here' }],
      };
  }
  return undefined;
}

/** The system's headers come to it too, and ask `stddef.h` and others for one part at a time. */
function wrapsOutsideHeader({ index, file }: Usage): Evidence | undefined {
  const own = index.graph.inclusionsOf(file).find(({ from }) => from === file);
  return own && isStandardHeader(own.spelling.slice(1))
    ? here(file, "wraps a standard header, which the system's own may read many times", own.spelling)
    : undefined;
}

/** In a wrapper that was found from its user's folder, `#include_next` starts the search afresh, and may find the wrapper. */
function findsItselfNext({ index, file }: Usage): Evidence | undefined {
  const inclusions = index.graph.inclusionsOf(file);
  const own = inclusions.find(({ from }) => from === file);
  const isFoundBeside = inclusions.some(
    ({ from, spelling }) =>
      from !== file && spelling.startsWith('"') && posix.join(from.folder, spelling.slice(1)) === file.path,
  );
  return own && isFoundBeside && index.store.ask(file, 'hasWord', 'include_next')
    ? here(file, 'wraps a namesake, and may come to that only by reading itself again', own.spelling)
    : undefined;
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

/** A copy has another name, and the build may write below its last line. A script may print its include in a loop. */
function servesOnlyScripts({ index, file }: Usage): Evidence | undefined {
  if (index.graph.inclusionsOf(file).length) return undefined;
  const reader = index
    .readersOf(file)
    .find(({ handling }) => handling === 'copied' || handling === 'included');
  return (
    reader && {
      reason: `is included by name nowhere, but ${reader.from.path} ${reader.handling === 'copied' ? 'copies it' : 'has its include'}`,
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
