import type { Rule, Subject } from '../../src/engine/rule.js';
import { likenessToFile } from '../../src/header/guard-names.js';
import type { IncludeSetting } from '../../src/header/includes.js';
import type { ProjectFile } from '../../src/tree/file.js';

/** A library outside the project is known by its switch alone: `NAME_IMPLEMENTATION` for `name.h`. */
function switchSetFor(
  { file, project }: Subject,
  { spelling, preset = [] }: IncludeSetting,
): string | undefined {
  const libraries = preset.length ? project.targetsOf(file, spelling) : [];
  // A template takes several parameters and undefines them. Each use makes functions of its own.
  const isTemplate = (library: ProjectFile): boolean =>
    preset.filter((macro) => project.outline(library).undefines?.includes(macro)).length > 1;
  if (libraries.some(isTemplate)) return undefined;
  return preset.find((macro) =>
    libraries.length
      ? libraries.some((library) => project.outline(library).switches?.includes(macro))
      : macro.endsWith('_IMPLEMENTATION') && likenessToFile(macro, spelling.slice(1)) > 0,
  );
}

export const implementationInHeader: Rule = {
  name: 'implementation-in-header',
  severity: 'warn',
  summary: "A header switches on a single-header library's implementation.",
  fix: 'none',
  check(subject) {
    // A single-header library may bundle another, within its own implementation section.
    if (subject.outline.switches) return [];
    return (subject.outline.settings ?? []).flatMap((setting) => {
      const macro = switchSetFor(subject, setting);
      if (!macro) return [];
      return {
        at: setting.at,
        message: `with ${macro} set here, every file that includes this header gets the function bodies of ${setting.spelling.slice(1)}`,
        help: `define ${macro} in one source file instead`,
      };
    });
  },
};
