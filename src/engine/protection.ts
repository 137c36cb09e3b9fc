import { formsOf } from '../policy/forms.js';
import type { Project } from '../project/project.js';
import type { ProjectFile } from '../tree/file.js';
import type { Action } from './action.js';

/** How to protect a header that has nothing. Where no policy chooses: as its neighbours do, unless that is unsafe. */
export function protectionFor(project: Project, file: ProjectFile): Action {
  const { guard } = formsOf(file.settings);
  const isFree = guard === 'allowed' && file.settings.policy === 'any';
  const meantPragma = project.outline(file).pragmas?.some(({ written }) => written);
  const prefersPragma =
    isFree && (meantPragma || project.habits.usesPragma(file)) && !project.pragmaObstacleOf(file);
  if (guard === 'forbidden' || prefersPragma) return { type: 'add-pragma' };
  return { type: 'add-guard', names: project.namesFor(file) };
}
