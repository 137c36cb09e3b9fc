/**
 * Headers that may have been copied in: they are not signed as the project's files are, and use none of those.
 * That is too little to leave one unchecked, but enough to spare it advice.
 */
import { groupBy, memoize, once } from '../../collections.js';
import type { ProjectFile } from '../../tree/file.js';
import type { ProjectIndex } from '../project-index.js';
import { isOwnSource, stemOf } from '../purpose/own-source.js';
import type { Sample } from './sample.js';
import type { Signatures } from './signatures.js';

/** Fewer files do not show what is usual. */
const MIN_FILES = 16;
/** A banner of fewer phrases, such as a licence's identifier, is easily left out. */
const MIN_PHRASES = 4;
const RARE_SHARE = 1 / 10;

/** The reason completes "it ...". */
export function strayFinder(
  index: ProjectIndex,
  signatures: Signatures,
  sample: Sample,
): (header: ProjectFile) => string | undefined {
  const usualPhrases = once((): string[] => {
    const files = sample.files();
    const phrases = files.flatMap((file) => [...signatures.phrasesOf(file)]);
    return [...groupBy(phrases, (phrase) => phrase)].flatMap(([phrase, { length }]) =>
      length * 2 > files.length ? phrase : [],
    );
  });

  const lacksBanner = (file: ProjectFile): boolean => {
    const usual = usualPhrases();
    if (usual.length < MIN_PHRASES) return false;
    const own = signatures.phrasesOf(file);
    return usual.filter((phrase) => own.has(phrase)).length * 2 < usual.length;
  };

  const isByCrowd = once(() =>
    signatures.areByCrowd(sample.hasEnoughSources() ? sample.sources() : sample.files()),
  );

  const hasRareHolder = (file: ProjectFile): boolean => {
    if (isByCrowd()) return false;
    const holder = signatures.holderOf(file);
    const isSame = (other: string[]): boolean => other.some((word) => holder.includes(word));
    if (!holder.length || isSame(signatures.licensorOf(''))) return false;
    const others = sample.files().filter((other) => stemOf(other) !== stemOf(file));
    return others.map(signatures.holderOf).filter(isSame).length < RARE_SHARE * others.length;
  };

  const oddityOf = memoize((file: ProjectFile): string | undefined => {
    if (hasRareHolder(file)) return 'has a holder who signs little else';
    return lacksBanner(file) ? "lacks the project's banner" : undefined;
  });

  const usesProject = (file: ProjectFile): boolean => sample.usesProject(file, (target) => !oddityOf(target));

  return (header) => {
    const oddity = sample.files().length >= MIN_FILES && oddityOf(header);
    if (!oddity) return undefined;
    const sources = index.graph
      .inclusionsOf(header)
      .map(({ from }) => from)
      .filter((user) => isOwnSource(user, header));
    return [header, ...sources].some(usesProject)
      ? undefined
      : `${oddity}, and includes nothing of the project`;
  };
}
