/** Which files lead back to each other. Each is visited once, however many are asked about. */

interface Visit<T> {
  file: T;
  /** Its place among the files whose cycle is not known yet. */
  place: number;
  /** The earliest such place that it leads to. */
  earliest: number;
  targets: Iterator<T>;
}

/** Tarjan's strongly connected components, found on demand. Chains may be longer than the call stack is deep. */
export function cycleTest<T>(targetsOf: (file: T) => Iterable<T>): (one: T, other: T) => boolean {
  const firstInCycle = new Map<T, T>();

  const explore = (start: T): void => {
    const open: T[] = [];
    const places = new Map<T, number>();
    const path: Visit<T>[] = [];
    const enter = (file: T): void => {
      const place = open.push(file) - 1;
      places.set(file, place);
      path.push({ file, place, earliest: place, targets: targetsOf(file)[Symbol.iterator]() });
    };

    enter(start);
    for (let visit; (visit = path.at(-1));) {
      const next = visit.targets.next();
      if (!next.done) {
        if (firstInCycle.has(next.value)) continue;
        const place = places.get(next.value);
        if (place === undefined) enter(next.value);
        else visit.earliest = Math.min(visit.earliest, place);
        continue;
      }
      path.pop();
      const caller = path.at(-1);
      if (caller && visit.earliest < visit.place) caller.earliest = Math.min(caller.earliest, visit.earliest);
      else for (const member of open.splice(visit.place)) firstInCycle.set(member, visit.file);
    }
  };

  return (one, other) => {
    if (!firstInCycle.has(one)) explore(one);
    return firstInCycle.get(one) === firstInCycle.get(other);
  };
}
