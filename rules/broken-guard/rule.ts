import { asTestData } from '../../src/engine/leniency.js';
import type { Problem, Rule, Subject } from '../../src/engine/rule.js';
import { macroNamedBy } from '../../src/header/closing-comment.js';
import { endsLikeGuard, likenessToFile, looksLikeGuard, unreserved } from '../../src/header/guard-names.js';
import type { Guard } from '../../src/header/outline.js';
import { unconditionalPragma } from '../../src/header/outline.js';
import type { Straddle, Unpaired } from '../../src/header/unpaired.js';
import { isTemplate } from '../../src/source/kinds.js';
import { hasUsualEnding } from '../../src/source/word-search.js';

function describe({ name, fault, define, junk, repeat }: Guard): Problem {
  switch (fault) {
    case 'mismatch':
      return { message: `the guard tests ${name} but defines ${define?.name}` };
    case 'undefined':
      return { message: `the guard tests ${name} but never defines it` };
    case 'inverted':
      return { message: `the guard asks for ${name} to be defined already, so the header is skipped` };
    case 'junk':
      return {
        message: `${junk?.written} is not a macro's name${junk?.written === name ? '' : `; the compiler reads only ${name}`}`,
      };
    case 'repeated':
      return {
        at: repeat,
        message: `${name} guards two blocks, so this one is always skipped`,
        help: 'merge the blocks, or remove this one',
      };
    default:
      return { message: `the guard ${name} has no #endif`, help: 'find the conditional that is not closed' };
  }
}

/** The policy's name; else the one that resembles the file, follows the habit, ends as guards do, or is in the comment. */
function candidates({ file, project }: Subject, guard: Guard): string[] {
  const { path, settings } = file;
  const closing = macroNamedBy(guard.close?.comment ?? '');
  const usual = project.namesFor(file);
  const score = (name: string): number =>
    16 * likenessToFile(name, path) +
    8 * Number(name === usual[0]) +
    4 * Number(hasUsualEnding(name)) +
    2 * Number(name === closing) +
    Number(name === name.toUpperCase());
  const isWhole =
    !guard.junk || (looksLikeGuard(guard.name) && /^[A-Za-z_]\w*(\s|;|$)/.test(guard.junk.written));
  const own = isWhole
    ? [guard.name, guard.define?.name ?? guard.name]
    : [unreserved(guard.junk?.written ?? '')];
  const accepted = own.filter((name) => settings.keeps(name) || project.acceptsName(file, name));
  return [...new Set([...accepted.sort((a, b) => score(b) - score(a)), ...usual])];
}

function aboutUnpaired({ at, name, isDoubled }: Unpaired): Problem {
  if (name.startsWith('if'))
    return {
      at,
      message: `an #endif is missing: this #${name} is never closed`,
      help: 'the one that lacks it may lie further in',
    };
  return {
    at,
    message: `this #${name} belongs to no #if`,
    help: isDoubled ? undefined : 'an #endif above it is one too many, or an #if has been lost',
    fix: isDoubled ? { type: 'remove-endif' } : undefined,
  };
}

function aboutStraddle({ file }: Subject, guard: Guard, { at, written, isAlone }: Straddle): Problem {
  const { name, open, close, outside, reentry } = guard;
  const isBefore = at.start < open.start;
  const isOneSided = isBefore === ((outside?.code ?? outside?.anything)?.start ?? 0) < open.start;
  const canWiden = isAlone && isOneSided && !reentry;
  return {
    at,
    message: `this ${written} ${isBefore ? 'is closed' : 'closes what was opened'} inside the guard ${name}, so a second inclusion does not compile`,
    help: canWiden ? undefined : 'open and close it on the same side of the guard',
    related: [
      isBefore
        ? { file, at: guard.at, message: 'the guard opens here' }
        : { file, at: close, message: 'the guard closes here' },
    ],
    fix: canWiden ? { type: 'widen' } : undefined,
  };
}

function findFaults(subject: Subject): Problem[] {
  const { file, outline, project } = subject;
  const { guard, unpaired } = outline;
  if (!project.hasOwnGuard(file)) return [];
  if (project.isPastedPiece(file)) return [];
  // A template's own syntax may choose between two openings.
  if (unpaired && guard?.fault !== 'unclosed') return isTemplate(file.path) ? [] : [aboutUnpaired(unpaired)];
  if (guard?.straddle && !guard.fault && !unconditionalPragma(outline))
    return [aboutStraddle(subject, guard, guard.straddle)];
  if (guard?.languageTest && !unconditionalPragma(outline)) {
    const message = `${guard.name} is defined only under this test, so the other language has no guard`;
    return [{ at: guard.languageTest, message, help: 'move the #define above it' }];
  }
  if (!guard?.fault) return [];
  const problem = { at: guard.at, ...describe(guard) };
  if (guard.fault === 'unclosed' && unpaired?.taker) {
    const message = "this one takes the guard's #endif, so it or one within it lacks its own";
    return [{ ...problem, help: undefined, related: [{ file, at: unpaired.taker, message }] }];
  }
  // As it is, the output could never have compiled, and a grown project would have noticed.
  if (guard.fault === 'unclosed' && isTemplate(file.path) && project.knowsGuards())
    return [{ ...problem, help: 'its generator may add one', leniency: 'warning' }];
  if (guard.fault === 'unclosed' || guard.fault === 'repeated') return [problem];
  // A macro that no guard would be named, and that some file defines, is a switch.
  const unlessDefined = guard.fault === 'undefined' && !endsLikeGuard(guard.name) ? guard.name : undefined;
  return [{ ...problem, unlessDefined, fix: { type: 'repair', names: candidates(subject, guard) } }];
}

export const brokenGuard: Rule = {
  name: 'broken-guard',
  severity: 'error',
  summary: 'A guard does not work.',
  fix: 'safe',
  alsoChecks: ['guard'],
  checksGenerated: true,
  succeeds: ['missing-guard', 'code-outside-guard'],
  check: (subject) =>
    findFaults(subject).map((problem) => ({
      ...problem,
      ...asTestData(subject),
      group: subject.project.firstCopyOf(subject.file),
    })),
};
