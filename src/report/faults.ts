/** Findings as a person counts them: one per fault, the most harmful first. */
import { best, groupBy } from '../collections.js';
import { folderOf } from '../paths.js';
import type { Finding } from '../types.js';

export interface Fault {
  /** The finding that says best what to do. */
  lead: Finding;
  others: Finding[];
}

/** Those before `missing-guard` can hide code without a word. Rules that are not here come last. */
const BY_HARM = [
  'guard-clash',
  'broken-guard',
  'duplicate-guard',
  'blocked-reinclude',
  'missing-guard',
  'external-guard',
  'code-outside-guard',
  'pragma-once-twin',
  'implementation-in-header',
];

/** Whether it shows a unit in which the fault takes effect. */
function bites({ rule, help }: Finding): boolean {
  return rule === 'broken-guard' || /compiler skips|reads it twice|has both, /.test(help ?? '');
}

function rankOf(finding: Finding): number {
  const { severity, rule } = finding;
  const harm = BY_HARM.includes(rule) ? BY_HARM.indexOf(rule) : BY_HARM.length;
  return (severity === 'error' ? 0 : 1000) + (bites(finding) ? 0 : 100) + harm;
}

/** All the guards that the same folders share on purpose are one matter, which one line of configuration settles. */
function matterOf(group: Finding[]): unknown {
  const folders = new Set(group.map(({ path }) => folderOf(path)));
  const isShared = folders.size > 1 && group.every(({ rule }) => rule === 'shared-guard');
  return isShared ? [...folders].sort().join('\0') : group;
}

export function toFaults(findings: Finding[]): Fault[] {
  const groups = [...groupBy(findings, (finding) => finding.group ?? finding).values()];
  const faults = [...groupBy(groups, matterOf).values()].map((alike) => {
    const group = alike.flat();
    const lead = best(group, (finding) => (finding.fix ? 0.5 : 0) - rankOf(finding)) as Finding;
    return { lead, others: group.filter((finding) => finding !== lead), rank: rankOf(lead) };
  });
  return faults.sort((a, b) => a.rank - b.rank);
}
