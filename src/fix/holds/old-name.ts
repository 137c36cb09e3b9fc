/** Is the old name ours alone? */
import { endsLikeGuard, likenessToFile, looksLikeGuard } from '../../header/guard-names.js';
import { fileName } from '../../paths.js';
import { placesIncluding } from '../../project/collisions/outside-names.js';
import { leadsOutside } from '../../project/includes/outside.js';
import {
  imitatesSystemGuard,
  isIdempotent,
  isStandardHeader,
} from '../../project/includes/system-headers.js';
import { isOwnSource, stemOf } from '../../project/purpose/own-source.js';
import type { Use } from '../../tree/store.js';
import { whyNotEditable } from '../editable.js';
import { whyTakenOutside } from './new-name.js';
import { because, realUses, type Hold } from './proposal.js';

export const usedOutOfReach: Hold = (proposal) => {
  const obstacleTo = (use: Use): string | undefined => {
    if (use.role === 'text') return 'has it as text, not as code that we can edit';
    return whyNotEditable(proposal.project, use.file);
  };
  return because(
    realUses(proposal).filter(obstacleTo),
    (use) => `${use.word} is used in ${use.file.path}, which ${obstacleTo(use)}`,
  );
};

/** A macro without a value is of no use in plain code, so the name means something else there. */
export const meansSomethingElse: Hold = (proposal) => {
  const isOdd = ({ role }: Use): boolean =>
    role === 'define-value' || (role === 'code' && !proposal.outline.guard?.valued);
  return because(
    realUses(proposal).filter(isOdd),
    ({ word, file }) => `${word} may mean something else in ${file.path}`,
  );
};

export const sharedAndUsed: Hold = (proposal) => {
  if (!proposal.project.collisionOf(proposal.file)) return undefined;
  const elsewhere = realUses(proposal).filter((use) => use.file !== proposal.file);
  return because(
    elsewhere,
    ({ word, file }) => `${word} guards several headers, and ${file.path} may mean any of them`,
  );
};

/** A copy of an outside header, or a stand-in for one, shares its guard so that only one of the two is read. */
export const spellsOutsideHeader: Hold = ({ project, outline: { guard }, file }) => {
  if (!guard) return undefined;
  if (imitatesSystemGuard(guard.name, file.path))
    return {
      reason: `${guard.name} imitates a system header's guard, perhaps to keep that header out`,
      places: [],
    };
  const owner = project.outsideOwnerOf(guard.name);
  if (owner)
    return {
      reason: `${guard.name} may be the guard of ${owner.header} too, and keep that header out`,
      places: placesIncluding(owner),
    };
  const spelling = project.copiedLibraryOf(file);
  if (spelling === undefined) return undefined;
  return {
    reason: `the header may be a copy from the library of ${spelling}>, and share ${guard.name} with its original`,
    places: [{ file, at: spelling, message: 'includes that library' }],
  };
};

/** Fallback types stand under a test of the guard of the header that would bring them. */
export const testsOutsideGuard: Hold = (proposal) => {
  const { name = '', fault } = proposal.outline.guard ?? {};
  if (fault !== 'undefined' && fault !== 'mismatch') return undefined;
  const taken = whyTakenOutside(proposal.project, name);
  return taken
    ? { ...taken, reason: `${taken.reason}, so the test may be meant for that header` }
    : spellsOutsideHeader(proposal);
};

/** A name that is neither a guard's nor the file's may be there for a library that the header includes. */
export const maySwitchLibrary: Hold = ({ project, file, outline: { guard, includes } }) => {
  if (!guard || looksLikeGuard(guard.name) || likenessToFile(guard.name, file.path)) return undefined;
  // A name that another header has too was pasted from there.
  if (project.collisionOf(file)) return undefined;
  const at = includes.find(
    (spelling) =>
      ![isIdempotent, isStandardHeader].some((is) => is(spelling.slice(1))) &&
      leadsOutside(project, file, spelling),
  );
  return at === undefined
    ? undefined
    : {
        reason: `${guard.name} may be a switch that ${at.slice(1)} reads`,
        places: [{ file, at, message: 'included here' }],
      };
};

/** C++Builder, whose sources have `#pragma hdrstop`, makes a unit of `Form.cpp` and a header with the guard `FormH`. */
export const namesUnit: Hold = ({ project, file, outline: { guard } }) => {
  if (guard?.name.toLowerCase() !== `${stemOf(file)}h`.toLowerCase()) return undefined;
  const source = project.graph
    .inclusionsOf(file)
    .find(({ from }) => isOwnSource(from, file) && project.store.ask(from, 'hasWord', 'hdrstop'))?.from;
  return (
    source && { reason: `C++Builder may pair the header with ${source.path} by ${guard.name}`, places: [] }
  );
};

/** A name that other code is written against says more than a guard's does, and a policy's name would not. */
export const hasSecondJob: Hold = (proposal) => {
  const { name = '', valued, reentry } = proposal.outline.guard ?? {};
  const isNamedAsSwitch =
    /^_*(USE|HAVE|HAS|WITH|ENABLE)_/.test(name) && !likenessToFile(name, proposal.file.path);
  const jobOf = ({ role, file }: Use): string | false => {
    if (role === 'test') return isNamedAsSwitch && 'a switch';
    // A template tests several, and its users set one to choose a part.
    if (role === 'define' && reentry === 'condition' && file !== proposal.file) return 'a switch';
    return valued === true && !endsLikeGuard(name) && 'a value';
  };
  return because(
    realUses(proposal).filter(jobOf),
    (use) => `${use.file.path} uses ${use.word} as ${jobOf(use)}, and not as a guard`,
  );
};

export const hasValue: Hold = ({ outline: { guard }, file }) =>
  guard?.valued
    ? {
        reason: `${guard.name} has a value that users may rely on`,
        places: [{ file, at: guard.define, message: 'defined here' }],
      }
    : undefined;

export const dropsUsedMacro: Hold = (proposal) =>
  because(realUses(proposal), ({ word, file }) => `${word} would be gone, but ${file.path} uses it`);

/** Whoever tests or defines the names of a broken guard has adapted to how it behaves now. */
export const changesWhatOthersSee: Hold = (proposal) => {
  const { outline, name } = proposal;
  const { name: tested = '', define, fault } = outline.guard ?? {};
  const defined = fault === 'inverted' ? undefined : define?.name;
  const matters = (use: Use): boolean => {
    if (use.word === name) return name !== defined || use.role.startsWith('define');
    return use.word === defined || use.role !== 'test';
  };
  const uses = [...new Set([tested, define?.name ?? tested])].flatMap((macro) =>
    proposal.outsideGuards(macro),
  );
  return because(
    uses.filter(matters),
    ({ word, file: { path } }) => `${path} uses ${word}, and would see a change`,
  );
};

/** Testing another header's guard may be a way to stand back when that one has been read. */
export const defersToOther: Hold = ({ project, file, outline: { guard } }) => {
  const own = new Set(project.definitionsOf(file));
  const owner = project
    .guardedBy(guard?.name ?? '')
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

/** After a clash, a test or a bare definition elsewhere may be about the guard or about the other meaning. */
export const mayMeanGuard: Hold = (proposal) => {
  const uses = realUses(proposal);
  const definers = new Set(uses.filter(({ role }) => role === 'define-value').map(({ file }) => file));
  const isAmbiguous = ({ role, file }: Use): boolean =>
    role !== 'code' && role !== 'macro' && !definers.has(file);
  return because(uses.filter(isAmbiguous), ({ word, file }) => `${file.path} may mean the guard by ${word}`);
};

/** A name is never declared with a word after it. So there the empty macro may be all that the code means. */
export const mayNeedEmptyMacro: Hold = (proposal) => {
  const uses = realUses(proposal);
  const standsBeforeWord = ({ role, file, offset, word }: Use): boolean =>
    role === 'code' && proposal.project.store.ask(file, 'hasWordAt', offset + word.length);
  return because(
    uses.every(standsBeforeWord) ? uses : [],
    ({ word, file }) => `${file.path} may rely on ${word} being empty, since nothing declares that name`,
  );
};

/** A header with the very name of the other may be there to keep that one out. */
export const standsInForOutside: Hold = (proposal) => {
  const header = proposal.project.clashOf(proposal.file)?.header;
  return header && fileName(header) === fileName(proposal.file.path)
    ? spellsOutsideHeader(proposal)
    : undefined;
};
