import type { Problem, Rule, Subject } from '../../src/engine/rule.js';
import { protectionOf, unconditionalPragma } from '../../src/header/outline.js';

function checkHeader({ file, outline, project }: Subject): Problem[] {
  const pragma = unconditionalPragma(outline);
  const { guard } = outline;
  const blocks = pragma ?? (protectionOf(outline) !== 'none' && guard && !guard.reentry);
  const reinclusion = blocks ? project.reinclusionOf(file) : undefined;
  if (!reinclusion) return [];
  const user = reinclusion.places.at(-1)?.file.path;
  return [
    {
      at: pragma?.at ?? guard?.at,
      message: `${user} includes this header again with another ${reinclusion.macro}, but ${pragma ? '#pragma once' : guard?.name} skips it`,
      help: 'if the header is meant to be read many times, remove its protection',
      related: reinclusion.places,
    },
  ];
}

/** Here the header is sound, and the fault lies with the file that includes it. */
function checkUser({ file, project }: Subject): Problem[] {
  return project.lateSwitchesIn(file).map(({ macro, header, at, chain }) => ({
    at,
    message: `${macro} is defined too late: ${header.path} has been read already, so this inclusion is skipped`,
    help: `define it before the include that brings ${header.path} in`,
    related: chain,
  }));
}

export const blockedReinclude: Rule = {
  name: 'blocked-reinclude',
  severity: 'warn',
  summary: 'A protected header is included again with other macro values, to no effect.',
  fix: 'none',
  alsoChecks: ['setsLate'],
  check: (subject) => [
    ...(subject.file.kind === 'header' ? checkHeader(subject) : []),
    ...checkUser(subject),
  ],
};
