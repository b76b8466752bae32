/** Finite sets of integers. They use bigint, so that no bound is ever rounded. */

export type Range = readonly [low: bigint, high: bigint];

/** Ascending, apart from one another, and none empty. */
export type Ranges = readonly Range[];

/** Chuffed holds no larger integer, and Gecode and MiniZinc's other solvers hold more. */
export const NARROWEST_RANGE = 500_000_000n;

export const least = (values: readonly bigint[]): bigint =>
  values.reduce((a, b) => (a < b ? a : b));

export const greatest = (values: readonly bigint[]): bigint =>
  values.reduce((a, b) => (a > b ? a : b));

export const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);

export const between = (low: bigint, high: bigint): Ranges => (low <= high ? [[low, high]] : []);

/** How far from zero the range goes. */
export const reachOf = (range: Range): bigint => greatest(range.map(magnitude));

/** Of a set that is not empty. */
export const hull = (ranges: Ranges): Range =>
  ranges.length === 1 ? ranges[0]! : [ranges[0]![0], ranges.at(-1)![1]];

export const sizeOf = (ranges: Ranges): bigint =>
  ranges.reduce((size, [low, high]) => size + high - low + 1n, 0n);

export function unite(ranges: readonly Range[]): Ranges {
  const merged: [bigint, bigint][] = [];
  for (const [low, high] of ranges.toSorted(([a], [b]) => (a < b ? -1 : a > b ? 1 : 0))) {
    const last = merged.at(-1);
    if (low > high) continue;
    if (!last || last[1] + 1n < low) merged.push([low, high]);
    else if (high > last[1]) last[1] = high;
  }
  return merged;
}

export const rangesOf = (values: readonly bigint[]): Ranges =>
  unite(values.map((value) => [value, value]));

export function intersect(a: Ranges, b: Ranges): Ranges {
  const shared: Range[] = [];
  let i = 0;
  let j = 0;
  for (let x = a[i], y = b[j]; x && y; x = a[i], y = b[j]) {
    const low = x[0] > y[0] ? x[0] : y[0];
    const high = x[1] < y[1] ? x[1] : y[1];
    if (low <= high) shared.push([low, high]);
    if (x[1] < y[1]) i++;
    else j++;
  }
  return shared;
}

export const shifted = (ranges: Ranges, by: bigint): Ranges =>
  ranges.map(([low, high]) => [low + by, high + by]);

export const isSame = (a: Ranges, b: Ranges): boolean =>
  a.length === b.length && a.every(([low, high], at) => low === b[at]?.[0] && high === b[at][1]);

export function includes(ranges: Ranges, value: bigint): boolean {
  let from = 0;
  let to = ranges.length;
  while (from < to) {
    const middle = (from + to) >> 1;
    const range = ranges[middle]!;
    if (value < range[0]) to = middle;
    else if (value > range[1]) from = middle + 1;
    else return true;
  }
  return false;
}

export function without(a: Ranges, b: Ranges): Ranges {
  if (a.length === 0) return a;
  const [low, high] = hull(a);
  const starts = [low, ...b.map(([, end]) => end + 1n)];
  return intersect(
    a,
    starts.flatMap((start, at) => between(start, at < b.length ? b[at]![0] - 1n : high)),
  );
}

export function valuesIn(ranges: Ranges): bigint[] {
  const values: bigint[] = [];
  for (const [low, high] of ranges)
    for (let value = low; value <= high; value++) values.push(value);
  return values;
}
