/**
 * A random value of a finite domain. It aims at the attributes that are easy to build in, such as sizes
 * and injectivity, and may miss the others, so the caller checks the result.
 */
import { LimitExceeded } from "../arithmetic.js";
import { valuesOf } from "../enumerate.js";
import { limitsOf, type Ground, type GroundCollection, type Interval } from "../ground.js";
import { shuffled, type Random } from "../random.js";
import { collect, equal, matrix, setOf, sortedDistinct, type Value } from "../values.js";
import { normalInt } from "../../syntax/build.js";
import { zip } from "../../syntax/containers.js";
import type { Int } from "../../syntax/tree.js";
import { roughCount } from "./count.js";
import { shapedRelation } from "./relations.js";

/** The most values, at all levels together, that one given may be made of. */
const MOST_PARTS = 2_000_000;

/** A draw that cannot go on, since some domain is empty or too small. */
class Stuck extends Error {}

export const between = ([low, high]: readonly [number, number], random: Random): number =>
  low + Math.floor(random() * (high - low + 1));

function drawInt(intervals: readonly Interval[], random: Random): Int {
  const widths = intervals.map(([low, high]) => BigInt(high) - BigInt(low) + 1n);
  const total = widths.reduce((sum, width) => sum + width, 0n);
  let bits = 0n;
  for (let rest = total << 16n; rest > 0n; rest >>= 32n)
    bits = (bits << 32n) + BigInt(Math.floor(random() * 2 ** 32));
  let offset = total > 0n ? bits % total : 0n;
  for (const [[low], width] of zip(intervals, widths)) {
    if (offset < width) return normalInt(BigInt(low) + offset);
    offset -= width;
  }
  throw new Stuck();
}

const isListable = (domain: Ground): boolean =>
  domain.kind === "tuple" ? domain.items.every(isListable) : !("items" in domain);

class Drawing {
  private parts = 0;

  constructor(private readonly random: Random) {}

  value(domain: Ground): Value {
    const { random } = this;
    this.spend(1);
    switch (domain.kind) {
      case "any":
      case "bool":
        return random() < 0.5;
      case "int":
        return drawInt(domain.intervals, random);
      case "tuple":
        return domain.items.map((item) => this.value(item));
      case "variant": {
        const [chosen] = shuffled(zip(domain.fields, domain.items), random);
        if (!chosen) throw new Stuck();
        return { kind: "variant", field: chosen[0], value: this.value(chosen[1]) };
      }
      case "matrix": {
        const index = this.all(domain.items[0]);
        return matrix(index, this.several(domain.items[1], index.length));
      }
      default: {
        const value = collect(domain.kind, this.members(domain));
        if (!value) throw new Stuck();
        return value;
      }
    }
  }

  private spend(parts: number): void {
    if ((this.parts += parts) > MOST_PARTS)
      throw new LimitExceeded(
        `it would be made of more than ${MOST_PARTS.toLocaleString("en")} values`,
      );
  }

  private all(domain: Ground): readonly Value[] {
    if (isListable(domain)) this.spend(roughCount(domain) / 4);
    return valuesOf(domain);
  }

  private several(domain: Ground, count: number): Value[] {
    this.spend(count / 4);
    return Array.from({ length: count }, () => this.value(domain));
  }

  /** In random order. There may be fewer than were asked for. */
  private distinct(domain: Ground, count: number): Value[] {
    if (isListable(domain) && roughCount(domain) <= 2 * count)
      return shuffled(this.all(domain), this.random).slice(0, count);
    let found: readonly Value[] = [];
    for (let round = 0; round < 50 && found.length < count; round++)
      found = sortedDistinct([...found, ...this.several(domain, count - found.length)]);
    return shuffled(found, this.random);
  }

  private size(domain: GroundCollection, least = 0, most = roughCount(domain.items[0])): number {
    const limits = limitsOf(domain, "size");
    const high = Math.min(limits[1], most);
    const low = Math.min(Math.max(limits[0], least), high);
    if (high === Infinity) return between([low, low + 8], this.random);
    // A partial function is mostly read where it is expected to be defined.
    return domain.kind === "function" && this.random() < 0.75
      ? high
      : between([low, high], this.random);
  }

  /** The entries of a sequence, or the results of a function. */
  private results({ attributes }: GroundCollection, domain: Ground, count: number): Value[] {
    if (attributes.has("injective")) return this.distinct(domain, count);
    const needed = attributes.has("surjective") ? this.all(domain) : [];
    const rest = this.several(domain, Math.max(0, count - needed.length));
    return shuffled([...needed, ...rest], this.random);
  }

  /** The least and most entries that `injective` and `surjective` allow. */
  private jectivity({ attributes }: GroundCollection, results: Ground): [number, number] {
    const count = roughCount(results);
    return [
      attributes.has("surjective") ? count : 0,
      attributes.has("injective") ? count : Infinity,
    ];
  }

  private members(domain: GroundCollection): readonly Value[] {
    const [elements, results = elements] = domain.items;
    switch (domain.kind) {
      case "set":
        return this.distinct(elements, this.size(domain));
      case "relation":
        return (
          shapedRelation(domain, (each) => this.all(each), this.random) ??
          this.distinct(elements, this.size(domain))
        );
      case "mset": {
        const [least, most] = limitsOf(domain, "occur");
        const size = this.size(domain, 0, roughCount(elements) * most || 0);
        if (least <= 1 && most >= size) return this.several(elements, size);
        const counts = this.shares(size, [Math.max(1, least), most], [0, roughCount(elements)]);
        const members = this.distinct(elements, counts.length);
        return zip(members, counts).flatMap(([member, count]) =>
          new Array<Value>(count).fill(member),
        );
      }
      case "sequence": {
        const length = this.size(domain, ...this.jectivity(domain, elements));
        return this.results(domain, elements, length).map((entry, at) => [at + 1, entry]);
      }
      case "function": {
        const [least, most] = this.jectivity(domain, results);
        const keys = domain.attributes.has("total")
          ? this.all(elements)
          : this.distinct(elements, this.size(domain, least, Math.min(most, roughCount(elements))));
        return zip(keys, this.results(domain, results, keys.length));
      }
      case "permutation":
        return this.moves(this.distinct(elements, this.size(domain)));
      case "partition":
        return this.partition(domain);
    }
  }

  /** A permutation that moves every one of the points. */
  private moves(points: readonly Value[]): Value[] {
    for (let tries = 0; tries < 50; tries++) {
      const pairs = zip(points, shuffled(points, this.random));
      if (pairs.every(([from, to]) => !equal(from, to))) return pairs;
    }
    throw new Stuck();
  }

  private partition(domain: GroundCollection): Value[] {
    const [elements] = domain.items;
    const members = domain.attributes.has("complete")
      ? shuffled(this.all(elements), this.random)
      : this.distinct(elements, this.size(domain));
    const [least, most] = limitsOf(domain, "partSize");
    const equally = domain.attributes.has("regular");
    return this.shares(
      members.length,
      [Math.max(1, least), most],
      limitsOf(domain, "numParts"),
      equally,
    ).map((size) => setOf(members.splice(0, size)));
  }

  /** Numbers that add up to the total. Each lies within `each`, and their count within `many`. */
  private shares(
    total: number,
    each: readonly [number, number],
    many: readonly [number, number],
    equally = false,
  ): number[] {
    if (total === 0) return [];
    this.spend(total);
    const counts = Array.from({ length: total }, (_, at) => at + 1).filter(
      (count) =>
        count >= Math.max(many[0], total / each[1]) &&
        count <= Math.min(many[1], total / each[0]) &&
        (!equally || total % count === 0),
    );
    const count = counts[between([0, counts.length - 1], this.random)];
    if (count === undefined) throw new Stuck();
    const shares = Array.from({ length: count }, () => ({
      size: equally ? total / count : each[0],
    }));
    const open = shares.filter(({ size }) => size < each[1]);
    for (let left = equally ? 0 : total - count * each[0]; left > 0; left--) {
      const at = between([0, open.length - 1], this.random);
      const share = open[at];
      if (share && ++share.size === each[1]) open.splice(at, 1);
    }
    return shares.map(({ size }) => size);
  }
}

/** Nothing if the draw could not be finished. Throws `LimitExceeded` if the value would be huge. */
export function drawValue(domain: Ground, random: Random): Value | undefined {
  try {
    return new Drawing(random).value(domain);
  } catch (error) {
    if (error instanceof Stuck) return undefined;
    throw error;
  }
}
