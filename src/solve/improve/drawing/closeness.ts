/** Which of some variables are close to one: by what their values cost, or else by the constraints between them. */
import { pick, type Random } from "../../../evaluate/random.js";
import type { Constraint } from "../../../flat/constraints.js";
import { forEachVariable } from "../../../flat/facts.js";
import type { FlatModel } from "../../../flat/model.js";
import { pricesIn, type Price } from "../../../flat/passes/prices.js";
import { unite, valuesIn } from "../../../flat/ranges.js";
import type { Variable } from "../../../flat/variables.js";
import { cached } from "../../../syntax/containers.js";

/** Two choices are compared by their prices for this many values. */
const PROBES = 24;

/** A walk crosses no constraint with more variables than this, and ends after this many steps. */
const WIDEST = 1000;
const STEPS = 12;

/** Walks for each that is wanted. Most end at one that has been found, or nowhere. */
const WALKS = 20;

function profilesOf(prices: ReadonlyMap<Variable, Price>): Map<number, number[]> {
  const values = valuesIn(unite([...prices.keys()].flatMap(({ domain }) => domain)));
  const probes = values.filter((_, at) => at % Math.ceil(values.length / PROBES) === 0);
  return new Map(
    [...prices].map(([{ id }, { costs }]) => [
      id,
      probes.map((value) => Number(costs.get(value)?.cost ?? NaN)),
    ]),
  );
}

function distance(a: readonly number[], b: readonly number[]): number {
  const gaps = a.map((each, at) => Math.abs(each - (b[at] ?? NaN))).filter(Number.isFinite);
  return gaps.length > 0 ? gaps.reduce((x, y) => x + y) / gaps.length : Number.MAX_VALUE / 8;
}

export class Closeness {
  private readonly profiles: ReadonlyMap<number, readonly number[]>;
  /** By a variable's id, each constraint on it as the ids of its variables. */
  private links?: Map<number, (readonly number[])[]>;

  constructor(private readonly flat: FlatModel) {
    // A global's own search may come first.
    this.profiles = profilesOf(new Map([...pricesIn(flat, 1), ...pricesIn(flat, 0)]));
  }

  isPriced({ id }: Variable): boolean {
    return this.profiles.has(id);
  }

  /** Choices with like prices compete for the same values, as stops that lie close together do. */
  private byPrice(
    candidates: readonly (readonly Variable[])[],
    size: number,
    random: Random,
  ): number[] {
    const profiles = candidates.map(([first]) => this.profiles.get(first?.id ?? -1) ?? []);
    const seed = pick(profiles, random);
    // Distances are blurred, so that a set is not always a ball.
    const blur = pick([0.3, 1, 3], random);
    return profiles
      .map((profile, at) => ({ at, far: distance(profile, seed) * (1 + blur * random()) }))
      .sort((a, b) => a.far - b.far)
      .slice(0, size)
      .map(({ at }) => at);
  }

  private linksOf(id: number): readonly (readonly number[])[] {
    if (!this.links) {
      const links = (this.links = new Map());
      const add = (constraint: Constraint): void => {
        const ids: number[] = [];
        forEachVariable(constraint, (variable) => ids.push(variable.id));
        if (ids.length > WIDEST || ids.includes(this.flat.goal?.variable.id ?? -1)) return;
        for (const each of ids) cached(links, each, () => []).push(ids);
      };
      this.flat.constraints.forEach(add);
    }
    return this.links.get(id) ?? [];
  }

  /** The first owner that a random walk through the constraints comes to. It never turns back. */
  private walk(
    from: number,
    owners: ReadonlyMap<number, number>,
    random: Random,
  ): number | undefined {
    const other = <T>(items: readonly T[], except: T | undefined): T | undefined => {
      const at = Math.floor(random() * items.length);
      const item = items[at] === except ? items[(at + 1) % items.length] : items[at];
      return item === except ? undefined : item;
    };
    let id: number | undefined = from;
    let link: readonly number[] | undefined;
    for (let step = 0; step < STEPS && id !== undefined; step++) {
      link = other(this.linksOf(id), link);
      id = link && other(link, id);
      if (id !== undefined && owners.has(id)) return owners.get(id);
    }
    return undefined;
  }

  /** The places of up to `size` candidates around a random one. Each is given by its variables. */
  around(candidates: readonly (readonly Variable[])[], size: number, random: Random): number[] {
    const priced = candidates.filter(([first]) => first && this.isPriced(first));
    if (2 * priced.length > candidates.length) return this.byPrice(candidates, size, random);
    const owners = new Map(
      candidates.flatMap((cells, at) => cells.map(({ id }) => [id, at] as const)),
    );
    const found = [Math.floor(random() * candidates.length)];
    for (let walks = 0; found.length < size && walks < WALKS * size; walks++) {
      // The earlier ones are drawn more often, which keeps the set around the first.
      const cells = candidates[found[Math.floor(random() ** 2 * found.length)] ?? 0] ?? [];
      const next = cells.length > 0 ? this.walk(pick(cells, random).id, owners, random) : undefined;
      if (next !== undefined && !found.includes(next)) found.push(next);
    }
    return found;
  }
}
