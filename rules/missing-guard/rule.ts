import { allowsLeniency, asStray, asTestData } from '../../src/engine/leniency.js';
import { protectionFor } from '../../src/engine/protection.js';
import type { Problem, Rule, Subject } from '../../src/engine/rule.js';
import { protectionOf } from '../../src/header/outline.js';
import { placeOf } from '../../src/project/includes/twice.js';

function describe({ outline }: Subject): Problem {
  const [pragma] = outline.pragmas ?? [];
  if (!pragma) return { message: 'this header has no include guard' };
  const message = pragma.written
    ? `"${pragma.written}" is a misspelt #pragma once, and protects nothing`
    : '#pragma once protects this header with some compilers only';
  return { at: pragma.at, message };
}

/** Where it bites, or why it does not. */
function explain({ file, project }: Subject): Pick<Problem, 'help' | 'related' | 'leniency' | 'group'> {
  const isFree = allowsLeniency(file.settings) && !project.outline(file).pragmas;
  const harmless = isFree ? project.whyHarmless(file) : undefined;
  if (harmless) {
    const users = project.graph.inclusionsOf(file);
    const related = users.length === 1 ? users.map((each) => placeOf(each, 'included here')) : undefined;
    // One habit is one fault, however many headers follow it.
    return {
      help: `it ${harmless}, so it does no harm today`,
      related,
      leniency: 'warning',
      group: harmless,
    };
  }
  const reach = project.reachOf(file);
  const twice = typeof reach === 'object' && reach.certain ? reach : undefined;
  // A computed include somewhere holds the fix of a header with no user, but says nothing of its purpose.
  const hasClue = project.graph.inclusionsOf(file).length > 0 || project.outline(file).intent !== undefined;
  const hint =
    hasClue &&
    project.whyRereadingMatters(file) &&
    'if it is meant to be included many times, say "guardlint-multi-include" in a comment';
  const help = [twice && `${twice.source.path} reads it twice`, hint].filter(Boolean).join('; ');
  return { help: help || undefined, related: twice?.places, group: project.firstCopyOf(file) };
}

export const missingGuard: Rule = {
  name: 'missing-guard',
  severity: 'error',
  summary: 'A header has neither a guard nor #pragma once.',
  fix: 'safe',
  yieldsTo: ['broken-guard'],
  check(subject) {
    const { file, outline, project } = subject;
    if (outline.guard || protectionOf(outline) !== 'none' || project.exemptionOf(file)) return [];
    const problem = { ...describe(subject), ...explain(subject), ...asTestData(subject) };
    return [{ ...problem, ...(problem.leniency && asStray(subject)), fix: protectionFor(project, file) }];
  },
};
