import type { Settings } from '../config/settings.js';
import type { ProjectFile } from '../tree/file.js';
import type { Problem, Subject } from './rule.js';

/** Whether a fault that does no harm today may be a warning. A policy, or `strict`, asks for more. */
export function allowsLeniency({ policy, strict }: Settings): boolean {
  return policy === 'any' && !strict;
}

/** For a header that works as it is. Nobody restyles a copy, which the next update would overwrite. */
export function asStray({ file, project }: Subject): Pick<Problem, 'leniency'> | undefined {
  return allowsLeniency(file.settings) && project.ownership.whyStray(file)
    ? { leniency: 'stray' }
    : undefined;
}

/** Each test or example keeps its own copy of a skeleton, and nobody would make those differ. */
export function asSeparatePrograms(
  { file, project }: Subject,
  headers: ProjectFile[],
): Pick<Problem, 'leniency'> | undefined {
  return allowsLeniency(file.settings) && project.areInSeparatePrograms(headers)
    ? { leniency: 'separate-programs' }
    : undefined;
}

/** What a test feeds to a tool is often wrong on purpose, and breaks no build. */
export function asTestData({ file, project }: Subject): Pick<Problem, 'help' | 'leniency'> | undefined {
  const folder = allowsLeniency(file.settings) && project.knowsGuards() && project.testDataFolderOf(file);
  return folder
    ? {
        help: `it lies in ${folder} and is not seen to be compiled, so it may be a test's data`,
        leniency: 'warning',
      }
    : undefined;
}
