import fc from 'fast-check';

/** FUZZ_RUNS multiplies the number of runs. */
export function runs(count) {
  return { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: count * Number(process.env.FUZZ_RUNS ?? 1) };
}

export function check(count, ...arbitrariesAndPredicate) {
  return fc.assert(fc.asyncProperty(...arbitrariesAndPredicate), runs(count));
}

export const textOf = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: 'max' }).map((each) => each.join(''));

/** Never empty, as a name or a path. */
export const joinedOf = (pieces, joint, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength }).map((each) => each.join(joint));
