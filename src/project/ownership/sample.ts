/** Some of a project's files, evenly spread, which show how its authors sign their work. */
import { once, sampleOf } from '../../collections.js';
import type { ProjectFile } from '../../tree/file.js';
import type { ProjectIndex } from '../project-index.js';
import { isNamedAsSettings } from '../purpose/settings-name.js';
import { SAMPLE } from './signatures.js';

/** Fewer do not show what is usual. */
const MIN_SOURCES = 8;

export class Sample {
  constructor(
    private readonly index: ProjectIndex,
    /** No folder's name or licence file marks it as other people's. */
    private readonly isCandidate: (file: ProjectFile) => boolean,
  ) {}

  readonly manySources = once(() => {
    const all = this.index.store.tree.files.filter(({ kind }) => kind === 'source');
    return sampleOf(all, 20 * SAMPLE).filter(this.isCandidate);
  });

  readonly sources = once(() => sampleOf(this.manySources(), 4 * SAMPLE));

  hasEnoughSources(): boolean {
    return this.sources().length >= MIN_SOURCES;
  }

  /** There can be more of these, since a header's licence is known without reading it again. */
  readonly headers = once(() => sampleOf(this.index.headers, 20 * SAMPLE).filter(this.isCandidate));

  readonly files = once(() => [...this.sources(), ...sampleOf(this.headers(), 4 * SAMPLE)]);

  /** Whether a file includes one that is signed as ours. A copy is often patched to take the project's settings. */
  usesProject(file: ProjectFile, isSignedAsOurs: (target: ProjectFile) => boolean): boolean {
    const isOurs = (target: ProjectFile): boolean =>
      this.isCandidate(target) && !isNamedAsSettings(target.path) && isSignedAsOurs(target);
    return this.index.outline(file).includes.some((spelling) => {
      const { files, certain } = this.index.resolver.resolve(file, spelling);
      return certain && files.some(isOurs);
    });
  }
}
