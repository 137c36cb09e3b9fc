/** Which baseline a run uses. Here its paths are those of the tree, whichever folder it belongs to. */
import { existsSync } from 'node:fs';
import path from 'node:path';
import { BASELINE_NAME, readBaseline, writeBaseline, type Baseline } from '../config/baseline.js';
import { below, within } from '../paths.js';
import type { Workspace } from './workspace.js';

export interface BaselineFile {
  file: string;
  /** Only a file that the user named has to exist. */
  read(): Baseline;
  write(baseline: Baseline): void;
}

export function baselineOf({ tree, base }: Workspace, cwd: string, given: string | undefined): BaselineFile {
  const fileIn = (folder: string): string => path.join(tree.root, folder, BASELINE_NAME);
  const folder = given === undefined && !existsSync(fileIn(base)) && existsSync(fileIn('')) ? '' : base;
  const file = given === undefined ? fileIn(folder) : path.resolve(cwd, given);
  const moved = (baseline: Iterable<[string, Record<string, number>]>, move: typeof within): Baseline =>
    new Map([...baseline].map(([known, counts]) => [move(folder, known), counts]));
  return {
    file,
    read: () => moved(given !== undefined || existsSync(file) ? readBaseline(file) : [], within),
    write: (baseline) => writeBaseline(file, moved(baseline, below)),
  };
}
