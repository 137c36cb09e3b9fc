/** Files by which a folder shows that it was copied in. */

export type FolderMark = 'repository' | 'unformatted' | 'imported';

/** These work only at the top of a repository, so below it they came with a copy of another. */
const OF_REPOSITORY = /^\.(github|gitmodules|gitrepo|travis\.yml)$/;

/** A section for another language, such as JSON, says nothing of the C beside it. */
function stopsFormatter(settings: string): boolean {
  return settings
    .split(/^---/m)
    .some(
      (section) => /\bDisableFormat"?: *true/i.test(section) && !/Language: *(?!C(pp)?\b)\w/.test(section),
    );
}

/** People write automake's input. A tool does so only for the modules that it has copied into the folder. */
function isByImporter(makefile: string): boolean {
  return /^#+ DO NOT EDIT! GENERATED AUTOMATICALLY/.test(makefile);
}

export function mayBeMark(name: string): boolean {
  return OF_REPOSITORY.test(name) || name === '.clang-format' || name === 'Makefile.am';
}

/** For a name that may be one. */
export function markOf(name: string, read: () => string): FolderMark | undefined {
  if (name === '.clang-format') return stopsFormatter(read()) ? 'unformatted' : undefined;
  if (name === 'Makefile.am') return isByImporter(read()) ? 'imported' : undefined;
  return 'repository';
}
