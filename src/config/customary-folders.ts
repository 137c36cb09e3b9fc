/** Folder names that projects keep for other people's code. */

const CUSTOMARY =
  /^(.*?\/)??_?(deps|dependencies|externals?|extern|(third|3rd)[_-]?part(y|ies)|vendor(ed|s)?|bundled|subprojects|submodules|node_modules|Pods|ext(ernal)?[_-]?libs?)(?=\/|$)/i;

/** The outermost such folder, at or above a folder. */
export function customaryFolderOf(folder: string): string | undefined {
  return CUSTOMARY.exec(folder)?.[0];
}
