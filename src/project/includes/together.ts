/** Finds a unit that reads a header and something else. */
import type { Spelling } from '../../header/includes.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Place } from '../place.js';
import type { ProjectIndex } from '../project-index.js';
import { chainOf, climbToSource, type Step } from './meetings.js';

export interface Together {
  /** A source file where there is one, else the header that includes both. */
  unit: ProjectFile;
  /** The includes that lead to each. */
  chains: Place[];
}

/** A file of the project, or the spellings of a header outside it. */
export type Other = ProjectFile | ((from: ProjectFile, spelling: Spelling) => boolean);

/** The includes that certainly lead from one of a file's includes to the other thing. No file is entered twice. */
export function descend(
  index: ProjectIndex,
  start: { file: ProjectFile; spelling: Spelling },
  other: Other,
  seen: Set<ProjectFile>,
): (Place & { at: Spelling })[] | undefined {
  interface Way {
    file: ProjectFile;
    spelling: Spelling;
    above?: Way;
  }
  const ways: Way[] = [start];
  for (const way of ways) {
    const { files, certain } = index.resolver.resolve(way.file, way.spelling);
    const target = certain ? files[0] : undefined;
    if (typeof other === 'function' ? other(way.file, way.spelling) : target === other) {
      const places = [];
      for (let at: Way | undefined = way; at; at = at.above)
        places.unshift({ file: at.file, at: at.spelling, message: `includes ${at.spelling.slice(1)}` });
      return places;
    }
    if (!target || seen.has(target)) continue;
    seen.add(target);
    for (const spelling of index.outline(target).includes) ways.push({ file: target, spelling, above: way });
  }
  return undefined;
}

/** Climbs from the header, and looks down from each file on the way. Only includes that certainly resolve count. */
export function findTogether(index: ProjectIndex, header: ProjectFile, other: Other): Together | undefined {
  const above = new Map<ProjectFile, Step>([[header, { file: header, header }]]);
  const seen = new Set([header]);
  const lookDown = ({ file, spelling: toHeader }: Step): Place[] | undefined => {
    if (file === other) return [];
    for (const spelling of index.outline(file).includes) {
      if (toHeader && (spelling === toHeader || index.areExclusive(file, toHeader, spelling))) continue;
      const places = descend(index, { file, spelling }, other, seen);
      if (places) return places;
    }
    return undefined;
  };
  for (const step of above.values()) {
    const toOther = lookDown(step);
    if (toOther) {
      const top = climbToSource(index, { file: step.file, header });
      return { unit: top.file, chains: [...chainOf(top), ...chainOf(step), ...toOther] };
    }
    for (const { from, spelling, certain } of index.graph.inclusionsOf(step.file)) {
      // `<name>` may find the header by its name here, and mean the namesake outside.
      if (!certain || above.has(from) || (typeof other === 'function' && other(from, spelling))) continue;
      above.set(from, { file: from, header, spelling, next: step });
    }
  }
  return undefined;
}
