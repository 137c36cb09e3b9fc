import { didYouMean } from '../../src/config/spelling-hint.js';
import type { Problem, Rule, Subject } from '../../src/engine/rule.js';
import type { Suppression } from '../../src/header/comments.js';

const NAME = 'unused-suppression';

function checkOne(subject: Subject, suppression: Suppression): Problem[] {
  const others = subject.ruleNames.filter((name) => name !== NAME);
  const { rules, at } = suppression;
  if (!rules.length) {
    // A rule that is off now may be on in another run.
    if (!others.every((name) => subject.foundNothing(name))) return [];
    return [
      { at, message: 'this suppression silences nothing', fix: { type: 'remove-suppression', suppression } },
    ];
  }
  const unused = rules.filter(
    ({ name }) => name !== NAME && (!others.includes(name) || subject.foundNothing(name)),
  );
  const [rule] = unused;
  if (!rule) return [];
  const isKnown = others.includes(rule.name);
  return [
    {
      at: rule,
      message: isKnown ? `${rule.name} finds nothing here to silence` : `"${rule.name}" is not a rule`,
      help: isKnown ? undefined : `${didYouMean(rule.name, others)} A reason goes after " -- "`,
      fix: { type: 'remove-suppression', suppression, rule: unused.length < rules.length ? rule : undefined },
    },
  ];
}

export const unusedSuppression: Rule = {
  name: NAME,
  severity: 'warn',
  summary: 'A guardlint-disable comment silences nothing, or names a rule that does not exist.',
  fix: 'safe',
  alsoChecks: ['suppressions'],
  ignoresBlanket: true,
  check: (subject) => subject.outline.suppressions?.flatMap((each) => checkOne(subject, each)) ?? [],
};
