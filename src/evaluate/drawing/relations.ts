/** Random binary relations with attributes such as `symmetric` or `transitive`, which chance seldom gives. */
import { factsOf } from "../../syntax/attributes.js";
import type { Ground, GroundCollection } from "../ground.js";
import { shuffled, type Random } from "../random.js";
import type { Value } from "../values.js";

/** For each point, the places of those that it is related to. */
type Rows = Set<number>[];

function closeTransitively(rows: Rows): void {
  rows.forEach((through, middle) => {
    for (const row of rows) if (row.has(middle)) for (const to of through) row.add(to);
  });
}

/** The points are in random order, so relating the earlier to the later makes no cycle. */
function squareRows(size: number, has: (name: string) => boolean, random: Random): Rows {
  const bothWays = has("symmetric") || has("Euclidean");
  const chains = has("transitive") || has("Euclidean");
  const oneWay = has("antiSymmetric") || has("aSymmetric") || (chains && has("irreflexive"));
  const everyPair = has("total") || has("connex");
  // Closing a denser relation would relate nearly everything.
  const density = has("coreflexive") ? 0 : chains ? (2 * random()) / size : random() / 2;
  const rows: Rows = Array.from({ length: size }, () => new Set());
  const relate = (from: number, to: number): unknown => rows[from]?.add(to);
  for (let a = 0; a < size; a++) {
    const mayLoop = !has("irreflexive") && !has("aSymmetric");
    if (has("reflexive") || has("total") || (mayLoop && random() < 0.3)) relate(a, a);
    for (let b = a + 1; b < size; b++) {
      if (!everyPair && random() >= density) continue;
      const [from, to] = chains || random() < 0.5 ? [a, b] : [b, a];
      relate(from, to);
      if (bothWays || (!oneWay && random() < density)) relate(to, from);
    }
  }
  if (chains) closeTransitively(rows);
  return rows;
}

/** The members of a relation. Nothing if it has no attribute beyond those for its size. */
export function shapedRelation(
  { attributes, items: [pairs] }: GroundCollection,
  valuesOf: (domain: Ground) => readonly Value[],
  random: Random,
): Value[] | undefined {
  const shaping = [...attributes.keys()].filter((name) => !factsOf(name).limits);
  const [first, second] = pairs.kind === "tuple" ? pairs.items : [];
  if (shaping.length === 0 || !first || !second) return undefined;
  const has = (name: string): boolean => attributes.has(name);
  const isSquare = shaping.some((name) => factsOf(name).square);
  // Listing the pairs is also what stops a relation that would be huge.
  const left = valuesOf(pairs).length > 0 ? shuffled(valuesOf(first), random) : [];
  const right = isSquare ? left : valuesOf(second);
  const density = random() / 2;
  const rows = isSquare
    ? squareRows(left.length, has, random)
    : left.map(() => new Set([...right.keys()].filter(() => random() < density)));
  const pick = (count: number): number => Math.floor(random() * count);
  if (has("leftTotal")) for (const row of rows) if (row.size === 0) row.add(pick(right.length));
  if (has("rightTotal"))
    for (const to of right.keys())
      if (!rows.some((row) => row.has(to))) rows[pick(rows.length)]?.add(to);
  return left.flatMap((from, at) =>
    right.filter((_, to) => rows[at]?.has(to)).map((to) => [from, to]),
  );
}
