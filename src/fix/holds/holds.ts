/** The reasons not to trust a fix. Each is one small function; `HOLDS` says which apply to which action. */
import type { Action } from '../../engine/action.js';
import { likenessToFile } from '../../header/guard-names.js';
import { unconditionalPragma, workingPragma, type Guard, type Outline } from '../../header/outline.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Evidence, Place } from '../../project/place.js';
import type { Project } from '../../project/project.js';
import { isMockOf } from '../../project/collisions/stand-ins.js';
import type { Use } from '../../tree/store.js';
import { imitatesSystemGuard } from '../../project/includes/system-headers.js';
import { whyNotEditable } from '../editable.js';

/** A fix that is being judged. */
export interface Proposal {
  project: Project;
  file: ProjectFile;
  outline: Outline;
  /** The guard's new name, if it gets one. */
  name: string | undefined;
  /** Occurrences of the old name, in the header itself and wherever they could mean this header. */
  uses: Use[];
  usesOf(macro: string): Use[];
}

type Hold = (proposal: Proposal) => Evidence | undefined;

const MAX_PLACES = 5;
const MAX_MEMBERS = 16;

export function placesOf(uses: Use[]): Place[] {
  return uses.slice(0, MAX_PLACES).map(({ file, offset, word }) => ({
    file,
    at: { start: offset, end: offset + word.length },
    message: `uses ${word}`,
  }));
}

function because(uses: Use[], reason: (first: Use) => string): Evidence | undefined {
  return uses[0] && { reason: reason(uses[0]), places: placesOf(uses) };
}

/** Whether an occurrence is the guard's own test, definition or closing comment. */
export function isPartOfGuard({ offset, role }: Use, guard: Guard | undefined): boolean {
  const isInDefine = guard?.define !== undefined && guard.define.start < offset && offset < guard.define.end;
  return role === 'label' || offset === guard?.at.start || isInDefine;
}

function realUses({ uses, file, outline }: Proposal): Use[] {
  return uses.filter(
    (use) => use.role !== 'label' && !(use.file === file && isPartOfGuard(use, outline.guard)),
  );
}

const usedOutOfReach: Hold = (proposal) => {
  const obstacleTo = (use: Use): string | undefined => {
    if (use.role === 'text') return 'is not C-family code that we can edit';
    return whyNotEditable(proposal.project, use.file);
  };
  return because(
    realUses(proposal).filter(obstacleTo),
    (use) => `${use.word} is used in ${use.file.path}, which ${obstacleTo(use)}`,
  );
};

/** A macro without a value is of no use in plain code, so the name means something else there. */
const meansSomethingElse: Hold = (proposal) => {
  const isOdd = ({ role }: Use): boolean =>
    role === 'define-value' || (role === 'code' && !proposal.outline.guard?.valued);
  return because(
    realUses(proposal).filter(isOdd),
    ({ word, file }) => `${word} may mean something else in ${file.path}`,
  );
};

const sharedAndUsed: Hold = (proposal) => {
  if (!proposal.project.collisionOf(proposal.file)) return undefined;
  const elsewhere = realUses(proposal).filter((use) => use.file !== proposal.file);
  return because(
    elsewhere,
    ({ word, file }) => `${word} guards several headers, and ${file.path} may mean any of them`,
  );
};

/** The shared guard may be all that keeps the compiler from seeing a definition twice. */
const splitsTwins: Hold = ({ project, file }) => {
  const { standIn, overlap } = project.collisionOf(file) ?? {};
  const other = standIn ?? overlap?.other;
  if (!other) return undefined;
  const what = standIn ? 'stands in for this header' : `defines ${overlap?.example} too`;
  const place = { file: other, at: project.outline(other).guard?.at, message: what };
  return { reason: `${other.path} ${what}, so separate guards could redefine something`, places: [place] };
};

/** `mock_uart.h` takes the guard of `uart.h` to keep that header out. */
const splitsMock: Hold = ({ project, file }) => {
  const members = project.collisionOf(file)?.members.slice(0, MAX_MEMBERS) ?? [];
  const other = members.find(
    (each) => each !== file && (isMockOf(each.path, file.path) || isMockOf(file.path, each.path)),
  );
  return (
    other && {
      reason: `one of this header and ${other.path} seems to be a mock of the other`,
      places: [{ file: other, message: 'has the same guard' }],
    }
  );
};

const imitatesSystem: Hold = ({ outline: { guard }, file }) =>
  guard && imitatesSystemGuard(guard.name, file.path)
    ? {
        reason: `${guard.name} imitates a system header's guard, perhaps to keep that header out`,
        places: [],
      }
    : undefined;

const hasValue: Hold = ({ outline: { guard }, file }) =>
  guard?.valued
    ? {
        reason: `${guard.name} has a value that users may rely on`,
        places: [{ file, at: guard.define, message: 'defined here' }],
      }
    : undefined;

const hasBlindSpot: Hold = ({ project }) => {
  const [failure] = project.store.failures;
  return failure && { reason: `${failure.path} could not be read, and may use the macro`, places: [] };
};

const dropsUsedMacro: Hold = (proposal) =>
  because(realUses(proposal), ({ word, file }) => `${word} would be gone, but ${file.path} uses it`);

const REENTRIES = {
  else: 'has an #else',
  condition: 'has a second condition',
  nested: 'stands inside another conditional',
  late: 'is not defined at once',
};

/** Why the guard and the pragma would not skip the same text on a second inclusion. */
const differsFromPragma: Hold = ({ outline: { guard }, file }) => {
  if (guard?.reentry)
    return { reason: `the guard ${REENTRIES[guard.reentry]}, which the pragma cannot express`, places: [] };
  const at = guard?.outside?.anything;
  return (
    at && {
      reason: 'the guard does not span the whole file',
      places: [{ file, at, message: 'this lies outside it' }],
    }
  );
};

/** Where a pragma has been in force all along, the gaps in the header's own guard made no difference. */
const differsFromNewPragma: Hold = (proposal) => {
  const { guard } = proposal.outline;
  const wasOnce = unconditionalPragma(proposal.outline) && (guard?.reentry ?? 'late') === 'late';
  const isOwn = !guard || likenessToFile(guard.name, proposal.file.path) > 0;
  return wasOnce && isOwn ? undefined : differsFromPragma(proposal);
};

const isUndefined: Hold = (proposal) =>
  because(
    realUses(proposal).filter(({ role }) => role === 'undefine' || role === 'pragma'),
    ({ word, file }) => `${file.path} undefines ${word}, which defeats the guard but not the pragma`,
  );

const hasBranchPragma: Hold = ({ outline, file }) => {
  const pragma = workingPragma(outline);
  if (pragma?.applies !== 'branch') return undefined;
  return {
    reason: 'the pragma applies in one branch only',
    places: [{ file, at: pragma.at, message: 'this one' }],
  };
};

/** GCC reads only one of two such headers, and the build may depend on that. */
const splitsPragmaTwins: Hold = ({ project, file, outline }) => {
  const twin = outline.pragmas && !outline.guard && project.identicalTo(file).find((other) => other !== file);
  if (!twin || !project.definitionsOf(file).length) return undefined;
  const reason = `${twin.path} is identical, so separate guards could redefine something`;
  return { reason, places: [{ file: twin, message: 'has the same bytes' }] };
};

/** Whoever tests or defines the names of a broken guard has adapted to how it behaves now. */
const changesWhatOthersSee: Hold = (proposal) => {
  const { project, outline, name } = proposal;
  const { name: tested = '', define, fault } = outline.guard ?? {};
  const defined = fault === 'inverted' ? undefined : define?.name;
  const matters = (use: Use): boolean => {
    const theirs = project.outline(use.file).guard;
    if (isPartOfGuard(use, theirs)) return false;
    if (use.word === name) return name !== defined || use.role.startsWith('define');
    return use.word === defined || use.role !== 'test';
  };
  const uses = [...new Set([tested, define?.name ?? tested])].flatMap((macro) => proposal.usesOf(macro));
  return because(
    uses.filter(matters),
    ({ word, file: { path } }) => `${path} uses ${word}, and would see a change`,
  );
};

/** Testing another header's guard may be a way to stand back when that one has been read. */
const defersToOther: Hold = ({ project, file, outline: { guard } }) => {
  const own = new Set(project.definitionsOf(file));
  const owner = project
    .guardedBy(guard?.name ?? '')
    .slice(0, MAX_PLACES)
    .find(
      (other) => guard?.fault === 'undefined' || project.definitionsOf(other).some((name) => own.has(name)),
    );
  if (!owner) return undefined;
  const place = { file: owner, at: project.outline(owner).guard?.at, message: `guarded by ${guard?.name}` };
  return {
    reason: `the test may be meant to skip this header once ${owner.path} has been read`,
    places: [place],
  };
};

const RENAMING = [
  splitsTwins,
  splitsMock,
  usedOutOfReach,
  sharedAndUsed,
  meansSomethingElse,
  imitatesSystem,
  hasBlindSpot,
];
const CONVERTING = [
  differsFromNewPragma,
  splitsTwins,
  splitsMock,
  dropsUsedMacro,
  hasValue,
  imitatesSystem,
  hasBlindSpot,
];

const HOLDS: Record<Action['type'], Hold[]> = {
  'add-guard': [hasBranchPragma, splitsPragmaTwins],
  rename: RENAMING,
  repair: [changesWhatOthersSee, defersToOther],
  'add-pragma': [differsFromNewPragma, isUndefined],
  'to-pragma': CONVERTING,
  'remove-pragma': [differsFromPragma, isUndefined],
  widen: [],
  'set-comment': [],
  unwrap: [],
  'remove-suppression': [],
};

export function findHold(action: Action, proposal: Proposal): Evidence | undefined {
  for (const hold of HOLDS[action.type]) {
    const evidence = hold(proposal);
    if (evidence) return evidence;
  }
  return undefined;
}
