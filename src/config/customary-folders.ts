const OUTSIDE = 'externals?|extern|3rd|(third|3rd)[ _-]?part(y|ies)|vendor(ed|s)?|bundled';
const CODE = 'libs?|libraries|deps|dependencies|packages';
const CUSTOMARY = new RegExp(
  `^_?(deps?|dependencies|tpls|subprojects|submodules|node_modules|Pods|.+\\.(xc)?framework|${OUTSIDE}|(ext|${OUTSIDE})[_-]?(${CODE}))$`,
  'i',
);

/** Whether projects keep other people's code in a folder of this name. */
export function isCustomaryFolder(name: string): boolean {
  return CUSTOMARY.test(name);
}

/** Whether it ends as such a name does, behind that of the project or of a module. */
export function endsAsCustomaryFolder(name: string): boolean {
  return /[a-z\d](External|ThirdParty|[_-](deps|third[_-]?party))$/.test(name);
}

/** Whether they keep libraries there, which may be their own just as well. */
export function mayHoldLibraries(name: string): boolean {
  return /^(libs?|libraries|ext|contrib|modules|imports?|sdks?)$/i.test(name);
}

/** Of those, the ones in which a project does not keep its main code. */
export function mayHoldImports(name: string): boolean {
  return /^(ext|contrib|imports?)$/i.test(name);
}
