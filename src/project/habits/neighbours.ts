/** Names for a new or copied guard. */
import { best, groupBy, memoize, once } from '../../collections.js';
import { holdsUuid, unreserved } from '../../header/guard-names.js';
import { protectionOf, workingGuard } from '../../header/outline.js';
import { folderOf } from '../../paths.js';
import { policyName, UUID_PATTERN } from '../../policy/naming.js';
import { expandPattern, withPrefix } from '../../policy/pattern.js';
import { applyShape, qualified, shapeKey, shapesOf, type Shape } from '../../policy/shapes.js';
import type { ProjectFile } from '../../tree/file.js';
import type { ProjectIndex } from '../project-index.js';

/** What most of the protected headers in or near a folder do. */
interface Habit {
  usesPragma: boolean;
  usesUuid: boolean;
  shape: Shape | undefined;
}

const SAMPLE = 16;
const PLAIN_SHAPE: Shape = { prefix: '', pattern: '{PATH}', root: '' };
const MAX_QUALIFIERS = 3;

export class Neighbours {
  constructor(private readonly index: ProjectIndex) {}

  private readonly own = once(() => this.index.headers.filter(({ vendored }) => !vendored));
  private readonly byFolder = once(() => groupBy(this.own(), ({ path }) => folderOf(path)));

  private readonly habitIn: (folder: string) => Habit | undefined = memoize((folder) => {
    const habit = this.habitOf(this.byFolder().get(folder) ?? []);
    return habit ?? (folder ? this.habitIn(folderOf(folder)) : this.habitOf(this.own()));
  });

  private habitOf(headers: ProjectFile[]): Habit | undefined {
    const sample = headers
      .slice(0, SAMPLE)
      .map((file) => ({ file, outline: this.index.outline(file) }))
      .filter(({ outline }) => !outline.generated && protectionOf(outline) !== 'none');
    if (!sample.length) return undefined;
    const guards = sample.flatMap(({ file, outline }) => {
      const guard = workingGuard(outline);
      return guard ? [{ path: file.path, name: guard.name }] : [];
    });
    const votes = groupBy(
      guards.flatMap(({ path, name }) => shapesOf(path, name)),
      shapeKey,
    );
    return {
      usesPragma: guards.length * 2 < sample.length,
      usesUuid: guards.filter(({ name }) => holdsUuid(name)).length * 2 > guards.length,
      shape: best(votes.values(), ({ length }) => length)?.[0],
    };
  }

  usePragma(file: ProjectFile): boolean {
    return this.habitIn(folderOf(file.path))?.usesPragma ?? false;
  }

  /** Candidates, the best first. A copy passes its guard and its original, to be named alike. */
  namesFor(file: ProjectFile, copied?: { guard: string; original: ProjectFile }): string[] {
    const { path, settings } = file;
    if (settings.policy === 'path' || settings.policy === 'uuid') return [policyName(settings, path)];
    const habit = this.habitIn(folderOf(path));
    if (copied ? holdsUuid(copied.guard) : habit?.usesUuid) return [expandPattern(UUID_PATTERN, path)];

    const inherited = copied ? shapesOf(copied.original.path, copied.guard) : [];
    const fitting = inherited.filter((shape) => applyShape(shape, path) !== undefined);
    const shapes = [...fitting.slice(0, 1), ...(habit?.shape ? [habit.shape] : [])];
    const [nearest = PLAIN_SHAPE] = shapes;
    for (let count = 1; shapes.length && count <= MAX_QUALIFIERS; count++)
      shapes.push(qualified(nearest, count));
    const configured = settings.pattern || settings.prefix ? [policyName(settings, path)] : [];
    const names = [
      ...configured,
      ...shapes.flatMap((shape) => applyShape(shape, path) ?? []),
      policyName(settings, path),
      // Where an outside header has the plain name.
      ...['', 'LOCAL_'].map((prefix) => withPrefix(prefix, expandPattern('{PATH}', path))),
    ];
    const allowsReserved = settings.rules['reserved-guard'] === 'off';
    return [...new Set(allowsReserved ? names : names.map(unreserved))].filter(
      (name) => name !== copied?.guard,
    );
  }
}
