const OUTSIDE = 'externals?|extern|3rd|(third|3rd)[_-]?part(y|ies)|vendor(ed|s)?|bundled';
const CODE = 'libs?|libraries|deps|dependencies|packages';
const CUSTOMARY = new RegExp(
  `^_?(deps|dependencies|tpls|subprojects|submodules|node_modules|Pods|.+\\.(xc)?framework|${OUTSIDE}|(ext|${OUTSIDE})[_-]?(${CODE}))$`,
  'i',
);

/** With the project's or a module's name in front. */
const OF_PROJECT = /[a-z\d](External|ThirdParty|[_-](deps|third[_-]?party))$/;

/** Whether projects keep other people's code in a folder of this name. */
export function isCustomaryFolder(name: string): boolean {
  return CUSTOMARY.test(name) || OF_PROJECT.test(name);
}

/** Whether they keep libraries there, which may be their own just as well. */
export function mayHoldLibraries(name: string): boolean {
  return /^(libs?|libraries|ext|contrib|modules|imports?|sdks?)$/i.test(name);
}
