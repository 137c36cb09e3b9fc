export function append<K, V>(groups: Map<K, V[]>, key: K, value: V): void {
  const group = groups.get(key);
  if (group) group.push(value);
  else groups.set(key, [value]);
}

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<K, V>(values: Iterable<V>, keyOf: (value: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const value of values) append(groups, keyOf(value), value);
  return groups;
}

export function memoize<K, V>(compute: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined && !known.has(key)) known.set(key, (value = compute(key)));
    return value as V;
  };
}

/** Remembers only the latest results, for those too large to keep them all. */
export function memoizeRecent<K, V extends object>(count: number, compute: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => {
    const value = known.get(key) ?? compute(key);
    known.delete(key);
    if (known.set(key, value).size > count) known.delete(known.keys().next().value as K);
    return value;
  };
}

export function once<V>(compute: () => V): () => V {
  let known: { value: V } | undefined;
  return () => (known ??= { value: compute() }).value;
}

/** Orders by code unit, so that results do not depend on the locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** The first of the values that score highest. */
export function best<V>(values: Iterable<V>, scoreOf: (value: V) => number): V | undefined {
  let winner: V | undefined;
  let highest = -Infinity;
  for (const value of values) {
    const score = scoreOf(value);
    if (score > highest) [winner, highest] = [value, score];
  }
  return winner;
}

/** It stops testing once it has found `count`. */
export function hasAtLeast<V>(count: number, values: readonly V[], test: (value: V) => boolean): boolean {
  let found = 0;
  return values.some((value) => test(value) && ++found >= count);
}

/** At most `count` of the values, evenly spread. */
export function sampleOf<V>(values: readonly V[], count: number): V[] {
  const size = Math.min(count, values.length);
  return Array.from({ length: size }, (_, at) => values[Math.floor((at * values.length) / size)] as V);
}

/** The first index whose value passes a test that all later ones pass too. */
export function firstWhere<V>(values: readonly V[], test: (value: V) => boolean): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(values[middle] as V)) high = middle;
    else low = middle + 1;
  }
  return low;
}
