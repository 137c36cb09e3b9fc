/** Files by which a folder shows that it was copied in. */

export type FolderMark = 'repository' | 'unformatted';

/** These work only at the top of a repository, so below it they came with a copy of another. */
const OF_REPOSITORY = /^\.(github|gitmodules|gitrepo|travis\.yml|gitlab-ci\.yml)$/;

/** A section for another language, such as JSON, says nothing of the C beside it. */
function stopsFormatter(settings: string): boolean {
  return settings
    .split(/^---/m)
    .some(
      (section) => /\bDisableFormat"?: *true/i.test(section) && !/Language: *(?!C(pp)?\b)\w/.test(section),
    );
}

export function markOf(name: string, read: () => string): FolderMark | undefined {
  if (OF_REPOSITORY.test(name)) return 'repository';
  return name === '.clang-format' && stopsFormatter(read()) ? 'unformatted' : undefined;
}
