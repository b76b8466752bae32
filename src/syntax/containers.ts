/** Arrays and maps, typed so that their users need not assert what is there. */

export type NonEmpty<T> = readonly [T, ...T[]];

export const hasFirst = <T>(items: readonly T[]): items is NonEmpty<T> => items.length > 0;

/** The item of an array that has exactly one. */
export const onlyOf = <T>(items: readonly T[]): T | undefined =>
  items.length === 1 ? items[0] : undefined;

/** `map`, with the length kept in the type. */
export function mapEach<const Items extends readonly unknown[], U>(
  items: Items,
  map: (item: Items[number], at: number) => U,
): { -readonly [K in keyof Items]: U } {
  return items.map(map) as { -readonly [K in keyof Items]: U };
}

/** Pairs, for as long as both arrays last. */
export function zip<A, B>(left: readonly A[], right: readonly B[]): [A, B][] {
  const pairs: [A, B][] = [];
  for (let at = 0; at < left.length && at < right.length; at++) pairs.push([left[at]!, right[at]!]);
  return pairs;
}

interface Cache<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

export function cached<K, V>(cache: Cache<K, V>, key: K, make: () => NoInfer<V>): V {
  let value = cache.get(key);
  if (value === undefined) cache.set(key, (value = make()));
  return value;
}
