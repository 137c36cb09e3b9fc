/** Finds a switch that is set for a header which an earlier include has brought in already. */
import type { IncludeSetting } from '../../header/includes.js';
import { unconditionalPragma, workingGuard } from '../../header/outline.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Place } from '../place.js';
import type { ProjectIndex } from '../project-index.js';
import { parametersOf } from './reinclusion.js';
import { descend } from './together.js';

export interface LateSwitch {
  macro: string;
  header: ProjectFile;
  /** The include that is skipped. */
  at: Place['at'];
  /** The includes that lead to the header first. */
  chain: Place[];
}

function isReadOnce(index: ProjectIndex, header: ProjectFile): boolean {
  const outline = index.outline(header);
  const guard = workingGuard(outline);
  if (unconditionalPragma(outline)) return true;
  return guard !== undefined && !guard.reentry && !index.undefinersOf(guard.name).length;
}

/** A macro that the header only expands takes its value where it is used, so a late one does no harm. */
function switchesOf(
  index: ProjectIndex,
  file: ProjectFile,
  header: ProjectFile,
  setting: IncludeSetting,
): string[] {
  const { undefines } = index.outline(file);
  // An `#undef` above overrides the macro for the file's own code. One below shows that it was for the header.
  const isForHeader = (macro: string): boolean =>
    !undefines?.includes(macro) || (setting.bracketed?.some(([name]) => name === macro) ?? false);
  const tested = index
    .mentionsIn(header, setting.preset ?? [])
    .filter(({ role, word }) => role === 'test' && isForHeader(word));
  return tested.length ? [...parametersOf(index, header, new Set(tested.map(({ word }) => word)))] : [];
}

export function findLateSwitches(index: ProjectIndex, file: ProjectFile): LateSwitch[] {
  const { includes, settings = [] } = index.outline(file);
  return settings.flatMap((setting) => {
    const earlier = includes.slice(0, includes.indexOf(setting.spelling));
    if (!setting.preset || setting.changed || !earlier.length) return [];
    // System headers often stand between a switch and the header that it is for.
    const meant = includes.slice(earlier.length).find((each) => index.targetsOf(file, each).length);
    if (!meant) return [];
    const at = meant === setting.spelling ? setting.at : meant;
    const { files, certain } = index.resolver.resolve(file, meant);
    const [header] = files;
    if (!header || !certain || !isReadOnce(index, header)) return [];
    const macros = switchesOf(index, file, header, setting);
    // In a cycle the header may be what brings the file in, and go on to its test afterwards.
    if (!macros.length || index.areInOneCycle(file, header)) return [];
    const seen = new Set([file]);
    for (const spelling of earlier) {
      const chain = descend(index, { file, spelling }, header, seen);
      if (!chain?.every((place) => index.isAlwaysRead(place.file, place.at))) continue;
      // A file on the way may have set it in time.
      const isSet = (macro: string): boolean =>
        [...seen].some((each) => each !== file && each !== header && defines(index, each, macro));
      const macro = macros.find((each) => !isSet(each));
      return macro ? [{ macro, header, at, chain }] : [];
    }
    return [];
  });
}

function defines(index: ProjectIndex, file: ProjectFile, macro: string): boolean {
  return index.mentionsIn(file, [macro]).some(({ role }) => role.startsWith('define'));
}
