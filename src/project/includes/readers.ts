/** Who reads a header, other than through the includes of C-family code. */
import { groupBy, memoize, once } from '../../collections.js';
import { protectionOf } from '../../header/outline.js';
import type { Amalgamation } from '../../header/scripts/amalgamation.js';
import type { Reference } from '../../header/scripts/references.js';
import { folderOf } from '../../paths.js';
import { mayLackPragma } from '../../source/kinds.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Evidence } from '../place.js';
import type { ProjectIndex } from '../project-index.js';
import { mayIncludeItself } from './computed.js';
import { preprocessorWithoutPragma } from './own-compiler.js';
import { endsAlike, entryFinder } from './script-paths.js';

export interface Reader extends Omit<Reference, 'spelling'> {
  from: ProjectFile;
}

/** A flag means in the database what it means in a build file. */
function inCommands(index: ProjectIndex, header: ProjectFile, key: string): Reader[] {
  const { database, named, placeOf } = index.store.tree.includeFolders();
  if (database === undefined) return [];
  return (named.get(key) ?? [])
    .filter(({ name }) => {
      const found = index.resolver.fileAt(name);
      return found ? found === header : endsAlike(name, header);
    })
    .filter(({ flag, isOwnName }) => !isOwnName || mayIncludeItself(index, header, flag.slice('-D'.length)))
    .map(({ flag, name }) => ({
      // It is not in the tree's list, so it has no id.
      from: {
        id: -1,
        path: database,
        folder: folderOf(database),
        kind: 'other',
        settings: header.settings,
        vendored: false,
      },
      // Only a message needs it, and it takes a search of the whole database.
      get at() {
        return placeOf(name);
      },
      handling: flag === '-include' || flag === '/FI' ? 'forced' : 'read',
    }));
}

/** The scripts, build files, compile commands and other languages that name a header, except in a plain list. */
export function readerFinder(index: ProjectIndex): (header: ProjectFile) => Reader[] {
  const [referencesTo, listingsOf] = [entryFinder(index, 'reference'), entryFinder(index, 'member')];
  const under = (header: ProjectFile, key: string): Reader[] => [
    ...referencesTo(header, key).map(({ file, entry: { at, handling } }) => ({ from: file, at, handling })),
    ...inCommands(index, header, key),
    ...listingsOf(header, key).flatMap(index.fatesOf),
  ];
  return (header) =>
    index.store
      .namesOf(header)
      .flatMap((name) => [
        ...index.resolver.keysOf(name).flatMap((key) => under(name, key)),
        ...(index.patternMatches().get(name) ?? []),
      ]);
}

/** The scripts that paste the project's own headers into one file. */
export function amalgamators(index: ProjectIndex): (Amalgamation & { file: ProjectFile })[] {
  return index.store.filesWith('amalgamation').flatMap((file) => {
    const { amalgamation } = index.outline(file);
    return amalgamation && !index.ownership.isVendored(file) ? { file, ...amalgamation } : [];
  });
}

const PRECOMPILED_NAME = /(^|[/_-])(stdafx|pch|precomp(iled)?(_?headers?)?)\.\w+$/i;

const PRECEDENTS = 3;

/** Why a guard would work for a header, but `#pragma once` might not. */
export function pragmaObstacleFinder(index: ProjectIndex): (header: ProjectFile) => Evidence | undefined {
  const pasting = once(() => amalgamators(index)[0]);
  const ownPreprocessor = once(() => preprocessorWithoutPragma(index));
  const inOtherLanguage = once(() => {
    const reached = new Map(
      index.store.tree.files
        .filter(({ kind, path }) => kind !== 'header' && mayLackPragma(path))
        .map((file) => [file, file]),
    );
    for (const shader of index.store.filesWith('isShader'))
      for (const { spelling } of index.outline(shader).references ?? [])
        for (const target of index.targetsOf(shader, spelling)) reached.set(target, shader);
    for (const [file, origin] of reached)
      for (const target of index.includedBy(file)) if (!reached.has(target)) reached.set(target, origin);
    return reached;
  });
  const obstacleOf = (header: ProjectFile): Evidence | undefined => {
    const reader = index
      .readersOf(header)
      .find(({ handling }) => handling === 'copied' || handling === 'compiled');
    if (reader) {
      const effect =
        reader.handling === 'copied'
          ? 'copies it, and the pragma does not hold across copies'
          : 'compiles it by itself, where GCC warns of the pragma';
      return {
        reason: `${reader.from.path} ${effect}`,
        places: [{ file: reader.from, at: reader.at, message: 'named here' }],
      };
    }
    if (PRECOMPILED_NAME.test(header.path))
      return { reason: 'it is named as a precompiled header, where GCC warns of the pragma', places: [] };
    const start = index.store.ask(header, 'objectionToPragma');
    if (start >= 0) {
      const place = { file: header, at: { start, end: start }, message: 'this comment' };
      return { reason: 'a comment in it speaks against the pragma', places: [place] };
    }
    const shader = inOtherLanguage().get(header);
    if (shader) {
      const place = {
        file: shader,
        at: index.outline(shader).includes[0] ?? index.outline(shader).references?.[0]?.at,
        message: 'its includes start here',
      };
      return {
        reason: `${shader.path} includes it, and that language may not know the pragma`,
        places: [place],
      };
    }
    const preprocessor = ownPreprocessor();
    if (preprocessor) {
      return {
        reason: `the tree has a compiler of its own, and ${preprocessor.path} does not seem to know the pragma`,
        places: [{ file: preprocessor, message: 'this preprocessor' }],
      };
    }
    const script = pasting();
    return (
      script && {
        reason: `${script.file.path} pastes headers into one file, where only guards work`,
        places: [{ file: script.file, at: script.at, message: 'this script' }],
      }
    );
  };
  /** The obstacles in a folder that its headers with only the pragma meet, and evidently get past. */
  const overcomeIn = memoize((folder: string) => {
    const others = index
      .headersDirectlyIn(folder)
      .filter((file) => protectionOf(index.outline(file)) === 'pragma-once');
    return groupBy(others, (file) => obstacleOf(file)?.reason);
  });
  return (header) => {
    const obstacle = obstacleOf(header);
    // A guard that is there may have been kept on purpose.
    if (!obstacle || index.outline(header).guard) return obstacle;
    return (overcomeIn(header.folder).get(obstacle.reason)?.length ?? 0) >= PRECEDENTS ? undefined : obstacle;
  };
}
