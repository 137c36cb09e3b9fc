/** Headers that take another's place in a test. */
import { groupBy } from '../../collections.js';
import { fileName, splitName } from '../../paths.js';
import type { ProjectFile } from '../../tree/file.js';

export const MOCK_FOLDER = /(^|[/_.-])(mock|fake|stub)s?([_.-][^/]*)?\//i;

/** Pairs such as `uart.h` and `mock_uart.h`, both ways round. */
export function findMocks(headers: ProjectFile[]): Map<ProjectFile, ProjectFile> {
  const isMock = ({ path }: ProjectFile): boolean =>
    MOCK_FOLDER.test(path) || /mock|fake|stub/i.test(fileName(path));
  const bareName = ({ path }: ProjectFile): string =>
    splitName(path)
      .stem.toLowerCase()
      .replace(/mock|fake|stub|[_.-]/g, '');
  const pairs = new Map<ProjectFile, ProjectFile>();
  for (const alike of headers.some(isMock) ? groupBy(headers, bareName).values() : []) {
    const mock = alike.find(isMock);
    const isOther = ({ path }: ProjectFile): boolean => fileName(path) !== fileName(mock?.path ?? path);
    const original = alike.find(isOther);
    for (const file of alike) {
      const partner = isOther(file) ? mock : isMock(file) ? original : undefined;
      if (partner) pairs.set(file, partner);
    }
  }
  return pairs;
}
