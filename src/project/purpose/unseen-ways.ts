/** Ways by which a unit may come to a header again, though the includes of the tree lead there only once. */
import { includeKey } from '../../header/includes.js';
import type { ProjectFile } from '../../tree/file.js';
import { sourceAbove } from '../includes/meetings.js';
import { isPortableHeader } from '../includes/system-headers.js';
import { placeOf } from '../includes/twice.js';
import type { Place } from '../place.js';
import { inclusionsOfAll, type Usage } from './usage.js';

type Way = (usage: Usage) => Place | undefined;

const byScript: Way = ({ index, file, relays }) => {
  const [reader] = [file, ...relays].flatMap((each) => index.readersOf(each));
  return reader && { file: reader.from, at: reader.at, message: 'named here' };
};

/** A precompiled or forced header comes first in units that do not include it. */
const byPrefixHeader: Way = (usage) => {
  const { index } = usage;
  const inclusions = inclusionsOfAll(usage);
  const above = new Set(inclusions.length > 1 ? inclusions.map(({ from }) => from) : []);
  for (const header of above) {
    if (header.kind === 'source') continue;
    const reader = index
      .readersOf(header)
      .find(({ handling }) => handling === 'forced' || handling === 'compiled');
    if (reader) return { file: reader.from, at: reader.at, message: `puts ${header.path} first in a unit` };
    for (const { from } of index.graph.inclusionsOf(header)) above.add(from);
  }
  return undefined;
};

const byUnityBuild: Way = (usage) => {
  const { index } = usage;
  const file = index.store.filesWith('unityBuild').find((each) => !index.ownership.isVendored(each));
  return file && inclusionsOfAll(usage).length > 1
    ? { file, at: index.outline(file).unityBuild, message: 'joins sources into one unit' }
    : undefined;
};

/** Includes of its file name that find nothing in the tree. A build may give its folder that name by a link. */
export function aliasesOf({ index, file }: Usage): { from: ProjectFile; spelling: string }[] {
  return [...index.graph.includesOfName(includeKey(file.path))].flatMap(([spelling, users]) => {
    const [first] = users;
    const isLost =
      first &&
      spelling.includes('/') &&
      !isPortableHeader(spelling.slice(1)) &&
      !index.targetsOf(first, spelling).length;
    return isLost ? users.map((from) => ({ from, spelling })) : [];
  });
}

const byAlias: Way = (usage) => {
  const [alias] = aliasesOf(usage);
  return alias && { file: alias.from, at: alias.spelling, message: 'may mean it through a link' };
};

const MAX_USERS = 12;

/**
 * A header that no source reaches is there for units outside the tree. Those may include another user too, or the
 * header itself where each user sets macros for it.
 */
const byOutsideUnit: Way = (usage) => {
  const relays = new Set(usage.relays);
  const inclusions = inclusionsOfAll(usage).filter(({ from }) => !relays.has(from));
  const takesMacros = usage.inclusions.some(({ setting }) => usage.firstUsed(setting.preset));
  const open = (inclusions.length > 1 || takesMacros ? inclusions : [])
    .slice(0, MAX_USERS)
    .find(({ from }) => sourceAbove(usage.index, from).kind === 'header');
  return open && placeOf(open, 'no source reaches this, so units outside the tree may');
};

export function findUnseenWay(usage: Usage): Place | undefined {
  return (
    byScript(usage) ?? byPrefixHeader(usage) ?? byUnityBuild(usage) ?? byAlias(usage) ?? byOutsideUnit(usage)
  );
}
