/** Draws the variables that one neighbourhood rule frees at one site. */
import type { Environment } from "../../../evaluate/evaluate.js";
import { pick, shuffled, type Random } from "../../../evaluate/random.js";
import type { Value } from "../../../evaluate/values.js";
import type { Variable } from "../../../flat/variables.js";
import type { Fitted } from "../../../rules/neighbourhoods/groups.js";
import { valuesAt, type Path } from "../../../rules/neighbourhoods/paths.js";
import { cached } from "../../../syntax/containers.js";
import type { Closeness } from "./closeness.js";
import { lagging } from "../pace.js";
import { Holders, numbered, type Piece } from "./pieces.js";
import type { Reading, Site } from "./sites.js";

/** One or two stretches of a list. They go round its end, so that no place is drawn less often. */
export function stretches<T>(items: readonly T[], size: number, random: Random): T[] {
  const count = size >= 4 && random() < 0.4 ? 2 : 1;
  const stretch = (): T[] => {
    const start = Math.floor(random() * items.length);
    return [...items.slice(start), ...items.slice(0, start)].slice(0, Math.ceil(size / count));
  };
  return Array.from({ length: count }, stretch).flat();
}

export const sample = <T>(items: readonly T[], size: number, random: Random): T[] =>
  shuffled(items, random).slice(0, size);

/** One copy of the site, as a solution has it. */
interface View {
  readonly holders: readonly Holders[];
  /** Each piece that there is a slot for, as a group. */
  readonly all: readonly (readonly Piece[])[];
}

export interface Drawn {
  readonly cells: readonly Variable[];
  readonly pieces: readonly Piece[];
}

/** How many of the rows a block has, before its size is shared out among them. */
const HEIGHTS = [2, 2, 3, 4, 8];

export class Draws {
  private readonly views = new Map<string, (read: Reading) => View>();
  private readonly groups = new Map<number, (read: Reading) => readonly (readonly Piece[])[]>();

  constructor(
    private readonly site: Site,
    private readonly fitted: Fitted,
    private readonly environment: Environment,
    private readonly closeness: Closeness,
  ) {}

  private view(copy: number, place: Path, read: Reading): View {
    const make = (own: Reading): View => {
      const holders = this.site.tables.map((table) => new Holders(table, copy, place, own));
      const pieces = holders.map((each) => each.pieces).find(({ length }) => length > 0) ?? [];
      return { holders, all: numbered(pieces.map((piece) => [piece])) };
    };
    return cached(this.views, `${copy}:${place.join()}`, () => lagging(make))(read);
  }

  /** A lifted rule has the groups of all the components, one after another. */
  private groupsAt(copy: number, read: Reading): readonly (readonly Piece[])[] {
    const { at, frees, groupsOf } = this.fitted;
    if (!groupsOf) return this.view(copy, frees, read).all;
    const make = (own: Reading): Piece[][] => {
      const whole = this.site.valueAt(copy, own);
      const values: readonly Value[] = whole === undefined ? [] : valuesAt(whole, at);
      return numbered(values.flatMap((value) => groupsOf(value, this.environment)));
    };
    return cached(this.groups, copy, () => lagging(make))(read);
  }

  private choose(copy: number, size: number, read: Reading, random: Random): (readonly Piece[])[] {
    const { rule, frees } = this.fitted;
    const groups = this.groupsAt(copy, read);
    const { holders, all } = this.view(copy, frees, read);
    if (
      rule.data.andOthers &&
      all.length > 0 &&
      !this.site.tables.some(({ isNumbered }) => isNumbered)
    ) {
      const few = 1 + Math.floor(random() * Math.sqrt(size));
      return [...sample(groups, few, random), ...sample(all, size, random)];
    }
    if (rule.data.pick === "adjacent") return stretches(groups, size, random);
    if (rule.data.pick !== "close" || groups.length === 0) return sample(groups, size, random);
    const cells = groups.map((group) =>
      holders.flatMap((each) => each.cellsOf(group.flatMap((piece) => each.slotsOf(piece)))),
    );
    return this.closeness.around(cells, size, random).map((at) => groups[at] ?? []);
  }

  /** `size` counts groups. They are those of one copy, and are freed in that and `copies - 1` others. */
  draw(size: number, copies: number, read: Reading, random: Random): Drawn {
    const { frees, within } = this.fitted;
    const all = Array.from({ length: this.site.copies }, (_, copy) => copy);
    const chosen = sample(all, copies, random);
    const [first = 0] = chosen;
    const rows =
      within && sample(this.view(first, within, read).all, pick(HEIGHTS, random), random).flat();
    const pieces = this.choose(first, Math.ceil(size / (rows?.length || 1)), read, random).flat();
    const hasFrontier = random() < 0.5;
    const cellsIn = (copy: number): Variable[] =>
      this.view(copy, frees, read).holders.flatMap((holders, table) => {
        const slots = pieces.flatMap((piece) => holders.slotsOf(piece));
        if (rows && within) {
          const other = this.view(copy, within, read).holders[table];
          const inRows = new Set(rows.flatMap((row) => other?.slotsOf(row) ?? []));
          return holders.cellsOf(slots.filter((slot) => inRows.has(slot)));
        }
        if (hasFrontier) slots.push(...holders.frontier(this.groupsAt(first, read).flat(), read));
        return holders.cellsOf(slots);
      });
    return { cells: chosen.flatMap(cellsIn), pieces };
  }
}
