/** Follows a list of headers through the variables and routines of all build files. */
import { append, once } from '../../collections.js';
import type { Flow, Member, Use } from '../../header/scripts/flows.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Found } from '../../tree/shelf.js';
import type { Store } from '../../tree/store.js';

/** What a build file does with a header that it gets in a variable. */
export type Fate = Use & { from: ProjectFile };

function ownKey(file: ProjectFile, variable: string): string {
  return `${file.id} ${variable}`;
}

/** Which file includes which is not known, so a value may reach any file that gives the variable none of its own. */
function keysFedBy({ file, entry }: Found<{ into: string[] }>): string[] {
  return entry.into.flatMap((variable) => [variable, ownKey(file, variable)]);
}

/** One example of each handling, per variable. Going back from the uses visits each flow once per handling. */
function fatesOfVariables(store: Store): Map<string, Fate[]> {
  const flows = store
    .filesWith('flows')
    .flatMap((file) => (store.outline(file).flows ?? []).map((entry) => ({ file, entry })));
  const feeders = new Map<string, Found<Flow>[]>();
  for (const flow of flows) for (const key of keysFedBy(flow)) append(feeders, key, flow);

  const fates = new Map<string, Fate[]>();
  const pending = flows.flatMap((flow) =>
    (flow.entry.uses ?? []).map((use) => ({ flow, fate: { from: flow.file, ...use } })),
  );
  for (const { flow, fate } of pending) {
    const { variable, isOwn } = flow.entry;
    const key = isOwn ? ownKey(flow.file, variable) : variable;
    if (fates.get(key)?.some(({ handling }) => handling === fate.handling)) continue;
    append(fates, key, fate);
    for (const feeder of feeders.get(key) ?? []) pending.push({ flow: feeder, fate });
  }
  return fates;
}

export function fateFinder(store: Store): (member: Found<Member>) => Fate[] {
  const fates = once(() => fatesOfVariables(store));
  return (member) => keysFedBy(member).flatMap((key) => fates().get(key) ?? []);
}
