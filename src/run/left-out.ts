/** Nothing goes quiet without a trace: one line for each kind of thing that a run left out on its own. */
import { groupBy } from '../collections.js';
import { counted } from '../counted.js';
import type { Report } from '../engine/check.js';
import type { Excuse } from '../engine/rule.js';
import { folderOf, seenFrom } from '../paths.js';
import type { Bundle } from '../project/ownership/ownership.js';
import type { Project } from '../project/project.js';
import type { ProjectFile } from '../tree/file.js';

const MAX_NAMED = 4;

/** In brackets, a sign means itself on every system. */
function escapeGlob(path: string): string {
  return path.replace(/[*?[(]/g, '[$&]');
}

function someOf(paths: string[]): string {
  const more = paths.length > MAX_NAMED ? ` and ${paths.length - MAX_NAMED} more` : '';
  return paths.slice(0, MAX_NAMED).join(', ') + more;
}

/** Some evidence marks files one by one. Their folders are named by the outermost. */
function foldersOf(bundles: Bundle[]): string[] {
  const all = new Set(bundles.map(({ folder }) => folder));
  const isInner = (folder: string): boolean =>
    folder !== '' && (all.has(folderOf(folder)) || isInner(folderOf(folder)));
  const sizeOf = groupBy(bundles, ({ folder }) => folder);
  return [...all]
    .filter((folder) => !isInner(folder))
    .sort((a, b) => (sizeOf.get(b)?.length ?? 0) - (sizeOf.get(a)?.length ?? 0));
}

function aboutBundles(project: Project, headers: ProjectFile[], base: string): string | false {
  const places = foldersOf(headers.flatMap((file) => project.ownership.bundleOf(file) ?? []));
  const shown = places.map((place) => seenFrom(base, place) || '.');
  const byName = headers.some(({ path }) => path === places[0]) ? '' : 'name the folder alone or ';
  return (
    places.length > 0 &&
    `Not checked, as bundled code: ${someOf(shown)}. To check it, ${byName}set vendored: [${JSON.stringify(`!${escapeGlob(shown[0] ?? '')}`)}].`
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
    `Not asked for a guard, as generated or not C: ${counted(length, 'header')}. "guardlint list" says why; linguist-generated=false takes a generated one back.`
  );
}

function aboutHouseStyle({ length }: Report[]): string | false {
  return (
    length > 0 &&
    `Not reported, as this project's style: ${counted(length, 'reserved guard name')}. To see them, use --rule reserved-guard=warn.`
  );
}

function aboutTwins({ length }: Report[]): string | false {
  return (
    length > 0 &&
    `Not reported, as no file is seen to read two of them: ${counted(length, 'identical header')}. To see them, use --rule pragma-once-twin=warn.`
  );
}

function flagsToSee(reports: Report[]): string {
  return [...new Set(reports.map(({ rule }) => `--rule ${rule}=warn`))].join(' ');
}

function aboutPrograms(reports: Report[]): string | false {
  return (
    reports.length > 0 &&
    `Not reported, as each test or example has its own: ${counted(reports.length, 'similar header')}. To see them, use ${flagsToSee(reports)}.`
  );
}

function aboutStrays(reports: Report[], base: string): string | false {
  const paths = [...new Set(reports.map(({ file }) => seenFrom(base, file.path)))];
  return (
    reports.length > 0 &&
    `Not reported, in what may be copies: ${counted(reports.length, 'warning')} for ${someOf(paths)}. To see them, use ${flagsToSee(reports)}.`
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
  const excusedAs = (excuse: Excuse): Report[] =>
    excused.filter(({ problem }) => problem.leniency === excuse);
  return [
    aboutBundles(project, headers, base),
    aboutForeignText(
      project,
      headers.filter((file) => !ownership.isVendored(file)),
    ),
    aboutHouseStyle(excusedAs('house-style')),
    aboutTwins(excusedAs('idle-twin')),
    aboutPrograms(excusedAs('separate-programs')),
    aboutStrays(excusedAs('stray'), base),
  ].filter((line) => line !== false);
}
