/** A header that users copy to another name and fill in. */
import { includeKey } from '../../header/includes.js';
import { fileName } from '../../paths.js';
import type { ProjectFile } from '../../tree/file.js';
import type { ProjectIndex } from '../project-index.js';

export const MODEL_NAME = /([._-](template|tmpl|example|sample|skeleton|dist)|\.def(ault)?)(?=\.\w+$)/;

/** The name by which the code includes a copy of it, if nothing includes the header itself. */
export function copyNameOf(index: ProjectIndex, file: ProjectFile): string | undefined {
  const own = fileName(file.path);
  if (index.graph.inclusionsOf(file).some(({ certain }) => certain)) return undefined;
  const name = MODEL_NAME.test(own) ? own.replace(MODEL_NAME, '') : index.store.ask(file, 'nameToCopyTo');
  return name && name !== own && index.graph.includesOfName(includeKey(name)).size ? name : undefined;
}
