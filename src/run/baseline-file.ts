/** Which baseline a run uses. Here its paths are those of the tree, whichever folder it belongs to. */
import path from 'node:path';
import { BASELINE_NAME, readBaseline, writeBaseline, type Baseline } from '../config/baseline.js';
import { isThere } from '../config/locate.js';
import { below, isWithin, within } from '../paths.js';
import type { Workspace } from './workspace.js';

export interface BaselineFile {
  file: string;
  /** What its paths start from. */
  folder: string;
  /** Only a file that the user named has to exist. */
  read(): Baseline;
  /** Together with the baselines of the projects in folders below. */
  readAll(): Baseline;
  write(baseline: Baseline): void;
}

function moved(
  baseline: Iterable<[string, Record<string, number>]>,
  folder: string,
  move: typeof within,
): Baseline {
  return new Map([...baseline].map(([known, counts]) => [move(folder, known), counts]));
}

export function baselineOf(
  { tree, base, standIn }: Workspace,
  cwd: string,
  given: string | undefined,
): BaselineFile {
  const fileIn = (folder: string): string => path.join(tree.root, folder, BASELINE_NAME);
  const has = (folder: string): boolean => isThere(fileIn(folder), standIn);
  const folder = given === undefined && !has(base) && has('') ? '' : base;
  const file = given === undefined ? fileIn(folder) : path.resolve(cwd, given);
  const read = (): Baseline =>
    moved(given !== undefined || has(folder) ? readBaseline(file, standIn) : [], folder, within);
  const nested =
    given === undefined
      ? tree.baselines.filter((each) => each !== folder && isWithin(base, each) && has(each))
      : [];
  return {
    file,
    folder,
    read,
    readAll() {
      const all = read();
      for (const each of nested)
        for (const [known, counts] of moved(readBaseline(fileIn(each), standIn), each, within))
          all.set(known, { ...all.get(known), ...counts });
      return all;
    },
    write: (baseline) => writeBaseline(file, moved(baseline, folder, below)),
  };
}
