/** The project as rules see it: facts across files, with no text to parse and no I/O to do. */
import { groupBy, memoize, once } from '../collections.js';
import { protectionOf } from '../header/outline.js';
import { expectedName } from '../policy/naming.js';
import { collisionFinder } from './collisions/collisions.js';
import type { ProjectFile } from '../tree/file.js';
import { Neighbours } from './habits/neighbours.js';
import type { Evidence } from './place.js';
import { ProjectIndex } from './project-index.js';
import { findPurpose, findRereading, type Purpose } from './purpose/purpose.js';
import { findReinclusion, type Reinclusion } from './includes/reinclusion.js';

const MAX_NAMESAKES = 8;

export class Project extends ProjectIndex {
  readonly neighbours = new Neighbours(this);
  readonly collisionOf = collisionFinder(this);
  readonly purposeOf = memoize((file: ProjectFile): Purpose => findPurpose(this, file));
  readonly expectedName = memoize((file: ProjectFile) => expectedName(file.settings, file.path));

  rereadingOf(file: ProjectFile, strength: 'strong' | 'any'): Evidence | undefined {
    return findRereading(this, file, strength);
  }

  reinclusionOf(file: ProjectFile): Reinclusion | undefined {
    return findReinclusion(this, file);
  }

  /** Whether the policy leaves the header's guard alone, because other headers may rely on sharing it. */
  isStandIn(file: ProjectFile): boolean {
    return (
      file.settings.alternativeOf(file.path) !== undefined || this.collisionOf(file)?.standIn !== undefined
    );
  }

  private readonly byExpectedName = once(() =>
    groupBy(
      this.headers.filter(({ vendored }) => !vendored),
      this.expectedName,
    ),
  );

  /** Another header that has, or needs, the name that the policy gives this one. */
  rivalForName(file: ProjectFile): ProjectFile | undefined {
    const expected = this.expectedName(file);
    const namesakes = expected === undefined ? [] : (this.byExpectedName().get(expected) ?? []);
    return namesakes.slice(0, MAX_NAMESAKES).find((other) => {
      if (other === file || !this.store.isReadable(other) || !this.store.isFirstName(other)) return false;
      const outline = this.outline(other);
      if (outline.generated || this.isStandIn(other)) return outline.guard?.name === expected;
      return protectionOf(outline) !== 'none' || !this.purposeOf(other).exempt;
    });
  }
}
