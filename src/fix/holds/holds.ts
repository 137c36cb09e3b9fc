/**
 * A fix is safe when five questions are answered. The files here have one small function per way in which an
 * answer may fail to be shown. `HOLDS` says which of them an action depends on.
 */
import type { Action } from '../../engine/action.js';
import { isTakenOutside } from './new-name.js';
import {
  changesWhatOthersSee,
  defersToOther,
  dropsUsedMacro,
  hasSecondJob,
  hasValue,
  mayMeanGuard,
  mayNeedEmptyMacro,
  maySwitchLibrary,
  meansSomethingElse,
  namesUnit,
  sharedAndUsed,
  spellsOutsideHeader,
  standsInForOutside,
  testsOutsideGuard,
  usedOutOfReach,
} from './old-name.js';
import {
  opensCycle,
  revealsError,
  splitsMock,
  splitsOptOut,
  splitsPragmaTwins,
  splitsSettings,
  splitsTwins,
  undoesSharer,
  wakesRivals,
} from './parting.js';
import type { Cause, Hold, Proposal } from './proposal.js';
import {
  isMatchedByPattern,
  isModel,
  isReadAsText,
  mayBeTestData,
  needsGuard,
  needsPragma,
  storesLineNumber,
} from './readers.js';
import {
  differsFromNewPragma,
  differsFromPragma,
  hasBranchPragma,
  isUndefined,
  needsRereading,
  wakesElse,
} from './second-reading.js';
import { hasAbsentPart, hasUnreadFile } from './whole-project.js';

const ANY_EDIT = [isReadAsText, mayBeTestData];
const ANY_CHANGE = [...ANY_EDIT, isModel, hasAbsentPart];
const MOVING_LINES = [...ANY_CHANGE, storesLineNumber];
const SPLITTING = [
  splitsTwins,
  splitsMock,
  revealsError,
  splitsOptOut,
  splitsSettings,
  undoesSharer,
  opensCycle,
  wakesRivals,
];
const LOSING_OLD_NAME = [spellsOutsideHeader, maySwitchLibrary, namesUnit, isMatchedByPattern, hasUnreadFile];

const HOLDS: Record<Action['type'], Hold[]> = {
  'add-guard': [
    needsRereading,
    hasBranchPragma,
    splitsPragmaTwins,
    needsPragma,
    isTakenOutside,
    ...MOVING_LINES,
  ],
  rename: [
    ...SPLITTING,
    usedOutOfReach,
    sharedAndUsed,
    meansSomethingElse,
    hasSecondJob,
    ...LOSING_OLD_NAME,
    isTakenOutside,
    ...ANY_CHANGE,
  ],
  'rename-alone': [
    ...SPLITTING,
    mayMeanGuard,
    mayNeedEmptyMacro,
    standsInForOutside,
    hasUnreadFile,
    isTakenOutside,
    ...ANY_CHANGE,
  ],
  'remove-endif': ANY_EDIT,
  repair: [
    needsRereading,
    wakesElse,
    changesWhatOthersSee,
    defersToOther,
    testsOutsideGuard,
    isTakenOutside,
    ...ANY_CHANGE,
  ],
  'add-pragma': [needsRereading, differsFromNewPragma, isUndefined, needsGuard, ...MOVING_LINES],
  'to-pragma': [
    differsFromNewPragma,
    ...SPLITTING,
    dropsUsedMacro,
    hasValue,
    ...LOSING_OLD_NAME,
    needsGuard,
    ...MOVING_LINES,
  ],
  'remove-pragma': [differsFromPragma, isUndefined, needsPragma, ...MOVING_LINES],
  widen: MOVING_LINES,
  'set-comment': ANY_EDIT,
  unwrap: [],
  'remove-suppression': ANY_EDIT,
};

/** Each is worked out only when it is asked for. One whose cause lies in the header itself points at its guard. */
export function* holdsOn(action: Action, proposal: Proposal): Generator<Cause, undefined> {
  const { file, outline } = proposal;
  for (const hold of HOLDS[action.type]) {
    const cause = hold(proposal);
    if (!cause) continue;
    const isPlaced = cause.places.length > 0 || hold === hasAbsentPart || hold === hasUnreadFile;
    yield isPlaced
      ? cause
      : { ...cause, places: [{ file, at: outline.guard?.at, message: 'in this header' }] };
  }
}
