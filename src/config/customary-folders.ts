const CUSTOMARY =
  /^_?(deps|dependencies|externals?|extern|3rd|(third|3rd)[_-]?part(y|ies)|vendor(ed)?|tpls|bundled|subprojects|submodules|node_modules|Pods|ext(ernal)?[_-]?libs?)$/i;

/** Whether projects keep other people's code in a folder of this name. */
export function isCustomaryFolder(name: string): boolean {
  return CUSTOMARY.test(name);
}

/** Whether they keep libraries there, which may be their own just as well. */
export function mayHoldLibraries(name: string): boolean {
  return /^(libs?|libraries|ext|contrib|modules|imports?|sdks?)$/i.test(name);
}
