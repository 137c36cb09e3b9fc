/** Nothing goes quiet without a trace: one line for each kind of thing that a run left out on its own. */
import { groupBy } from '../collections.js';
import { counted } from '../counted.js';
import type { Report } from '../engine/check.js';
import { folderOf, seenFrom } from '../paths.js';
import type { Bundle } from '../project/ownership/ownership.js';
import type { Project } from '../project/project.js';
import type { ProjectFile } from '../tree/file.js';

const MAX_NAMED = 4;

/** An attribute marks files one by one. Their folders are named by the outermost. */
function foldersOf(bundles: Bundle[]): string[] {
  const all = new Set(bundles.map(({ folder }) => folder));
  const isInner = (folder: string): boolean =>
    folder !== '' && (all.has(folderOf(folder)) || isInner(folderOf(folder)));
  const sizeOf = groupBy(bundles, ({ folder }) => folder);
  return [...all]
    .filter((folder) => !isInner(folder))
    .sort((a, b) => (sizeOf.get(b)?.length ?? 0) - (sizeOf.get(a)?.length ?? 0));
}

function aboutBundles(bundles: Bundle[], base: string): string | false {
  const folders = foldersOf(bundles).map((folder) => seenFrom(base, folder) || '.');
  const more = folders.length > MAX_NAMED ? ` and ${folders.length - MAX_NAMED} more` : '';
  return (
    folders.length > 0 &&
    `Not checked, as bundled code: ${folders.slice(0, MAX_NAMED).join(', ')}${more}. To check it, name the folder alone or set vendored: ["!${folders[0]}"].`
  );
}

function aboutForeignText(project: Project, headers: ProjectFile[]): string | false {
  const generated = new Set(project.store.filesWith('generated'));
  const unguarded = new Set(project.store.filesWith('intent'));
  const isLeftOut = (file: ProjectFile): boolean =>
    (file.attributes?.().generated ?? generated.has(file)) ||
    (unguarded.has(file) && project.outline(file).intent?.kind === 'not-c');
  const { length } = headers.filter(isLeftOut);
  return (
    length > 0 &&
    `Not asked for a guard, as generated or not C: ${counted(length, 'header')}. "guardlint list" says why; linguist-generated=false takes one back.`
  );
}

function aboutHouseStyle({ length }: Report[]): string | false {
  return (
    length > 0 &&
    `Not reported, as this project's style: ${counted(length, 'reserved guard name')}. To see them, use --rule reserved-guard=warn.`
  );
}

/** `headers` are those in scope, vendored ones included. */
export function describeLeftOut(
  project: Project,
  headers: ProjectFile[],
  excused: Report[],
  base: string,
): string[] {
  const { ownership } = project;
  return [
    aboutBundles(
      headers.flatMap((file) => ownership.bundleOf(file) ?? []),
      base,
    ),
    aboutForeignText(
      project,
      headers.filter((file) => !ownership.isVendored(file)),
    ),
    aboutHouseStyle(excused),
  ].filter((line) => line !== false);
}
