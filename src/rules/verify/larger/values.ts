/** Values of a domain that is too large to list: drawn in several styles, since faults hide at the edges. */
import { roughCount } from "../../../evaluate/drawing/count.js";
import { drawValue } from "../../../evaluate/drawing/draw.js";
import { valuesOf } from "../../../evaluate/enumerate.js";
import {
  groundInts,
  limitsOf,
  type Ground,
  type GroundCollection,
} from "../../../evaluate/ground.js";
import { inDomain } from "../../../evaluate/membership.js";
import { pick, shuffled, type Random } from "../../../evaluate/random.js";
import { collect, hasItems, matrix, type Value } from "../../../evaluate/values.js";

/** At most how many scalars one value is made of. */
export function bulkOf(domain: Ground): number {
  if (!("items" in domain)) return 1;
  const each = domain.items.reduce((sum, item) => sum + bulkOf(item), 0);
  if (domain.kind === "matrix") return roughCount(domain.items[0]) * bulkOf(domain.items[1]);
  if (!("attributes" in domain)) return each;
  const { kind, attributes, items } = domain;
  const mayRepeat = (kind === "mset" || kind === "sequence") && !attributes.has("injective");
  const repeats = mayRepeat ? limitsOf(domain, "occur")[1] : 1;
  return each * Math.min(limitsOf(domain, "size")[1], roughCount(items[0]) * repeats || 0);
}

export const withAttributes = (
  domain: GroundCollection,
  added: Readonly<Record<string, number>>,
): GroundCollection => ({
  ...domain,
  attributes: new Map([...domain.attributes, ...Object.entries(added)]),
});

/** The same domain with at most two values wherever values may repeat. */
function repetitive(domain: Ground, random: Random, mayRepeat = false): Ground {
  if (domain.kind === "int" && mayRepeat) {
    const chosen = [drawValue(domain, random), drawValue(domain, random)].slice(
      pick([0, 1], random),
    );
    return groundInts(chosen.flatMap((each) => (typeof each === "number" ? [[each, each]] : [])));
  }
  if (!("items" in domain)) return domain;
  const repeatsAt = (item: number): boolean =>
    domain.kind === "tuple" ? mayRepeat : item === 1 || ["mset", "sequence"].includes(domain.kind);
  const items = domain.items.map((item, at) => repetitive(item, random, repeatsAt(at)));
  return Object.assign({}, domain, { items });
}

/** A matrix whose entries differ, for as long as there are values left. */
function distinctEntries(domain: Ground, random: Random): Value | undefined {
  let left: Value[] = [];
  const fill = (level: Ground): Value => {
    if (level.kind === "matrix") {
      const index = valuesOf(level.items[0]);
      const entries = index.map(() => fill(level.items[1]));
      return matrix(index, entries);
    }
    if (left.length === 0) left = shuffled(valuesOf(level), random);
    return left.pop() ?? null;
  };
  let entry = domain;
  while (entry.kind === "matrix") entry = entry.items[1];
  const count = roughCount(entry);
  return count > 0 && count <= 2 * bulkOf(domain) ? fill(domain) : undefined;
}

/** A collection of collections among which the elements are shared out. */
function sharedOut(outer: GroundCollection, inner: GroundCollection, random: Random) {
  const [minNumParts, maxNumParts] = limitsOf(outer, "size");
  const [minPartSize, maxPartSize] = limitsOf(inner, "size");
  const limits = { complete: 1, minNumParts, maxNumParts, minPartSize, maxPartSize };
  const attributes = new Map(Object.entries(limits));
  if (roughCount(inner.items[0]) > bulkOf(outer)) return undefined;
  const partition = drawValue({ kind: "partition", attributes, items: inner.items }, random);
  const members = (hasItems(partition) ? partition.items : []).flatMap((part) => {
    const items = shuffled(hasItems(part) ? part.items : [], random);
    const listed = inner.kind === "sequence" ? items.map((item, at) => [at + 1, item]) : items;
    return collect(inner.kind, listed) ?? [];
  });
  return collect(outer.kind, members);
}

const LISTS = ["set", "mset", "sequence"];

/** A value that uses each element once, as premises often require and chance seldom gives. */
function dealt(domain: Ground, random: Random): Value | undefined {
  if (domain.kind === "matrix") return distinctEntries(domain, random);
  if (!("attributes" in domain)) return undefined;
  const [inner] = domain.items;
  const isNested = "attributes" in inner && LISTS.includes(inner.kind);
  if (isNested && (domain.kind === "set" || domain.kind === "mset"))
    return sharedOut(domain, inner, random);
  if (domain.kind !== "function" && domain.kind !== "sequence") return undefined;
  const mayBeTotal = domain.kind === "function" && roughCount(inner) <= bulkOf(domain);
  const added = { ...(mayBeTotal && { total: 1 }), ...(random() < 0.6 && { injective: 1 }) };
  return drawValue(withAttributes(domain, added), random);
}

/** Sizes follow the leading digits of a random number, and members the trailing ones. */
const SLIVER = 1e-3;

const STYLES: readonly ((domain: Ground, random: Random) => Value | undefined)[] = [
  drawValue,
  (domain, random) => drawValue(domain, () => 1 - SLIVER + random() * SLIVER),
  dealt,
  (domain, random) => drawValue(repetitive(domain, random), random),
  (domain, random) => drawValue(domain, () => random() ** 3),
  (domain, random) => drawValue(repetitive(domain, random), () => 1 - SLIVER + random() * SLIVER),
  dealt,
];

/** Successive turns take the styles in turn. Nothing if the draw misses the domain. */
export function sampleOf(domain: Ground, turn: number, random: Random): Value | undefined {
  for (const style of [STYLES[turn % STYLES.length] ?? drawValue, drawValue]) {
    const value = style(domain, random);
    if (value !== undefined && inDomain(value, domain)) return value;
  }
  return undefined;
}
