/** Operands for a global, as its forms see them. They are the same on every run, and the small ones come first. */
import type { Term } from "../../../check/signatures.js";
import { pick, seeded, shuffled, type Random } from "../../../evaluate/random.js";
import { list, type Value } from "../../../evaluate/values.js";
import { entryShape } from "../../../globals/operands.js";

export interface Row {
  readonly operands: readonly Value[];
  /** For each operand: see bounds.ts. */
  readonly slacks: readonly number[];
}

const upTo = (last: number): number[] => Array.from({ length: last }, (_, at) => at + 1);

/** An operand takes its integers from one of these, so that narrow conditions are often met. */
function poolFor(length: number, random: Random): number[] {
  const positions = upTo(Math.max(1, length));
  const wide = [-1, 0, ...positions, length + 1, length + 2];
  return pick(
    [[1], [0, 1], [1, 2], [0, 1, 2], positions, positions, [0, ...positions], wide],
    random,
  );
}

/** Most lists of a row have one of its two lengths, since globals pair their entries. */
function draw(shape: Term, lengths: readonly [number, number], random: Random): Value {
  const [usual, other] = lengths;
  const own = random() < 0.7 ? usual : other;
  const pool = poolFor(pick([usual, other], random), random);
  const at = (each: Term, length: number): Value => {
    const entry = entryShape(each);
    if (!entry) return each.head === "bool" ? random() < 0.6 : pick(pool, random);
    const count = random() < 0.04 ? pick([0, length + 1], random) : length;
    if (!entryShape(entry) && entry.head !== "bool" && random() < 0.25)
      return list(shuffled(upTo(count), random));
    const inner = pick([usual, other], random);
    return list(upTo(count).map(() => at(entry, inner)));
  };
  return at(shape, own);
}

export function* rowsFor(shapes: readonly Term[], count: number, longest: number): Generator<Row> {
  const random = seeded(1);
  for (let at = 0; at < count; at++) {
    // Half of the rows have lists of up to 3 entries.
    const most = Math.round(
      at < count / 2 ? (6 * at) / count : Math.max(3, (longest * at) / count),
    );
    const usual = random() < 0.7 ? most : Math.floor(random() * (most + 1));
    const other = random() < 0.5 ? usual : Math.floor(random() * (Math.min(most, 3) + 1));
    const isOpen = random() < 0.6;
    yield {
      operands: shapes.map((shape) => draw(shape, [usual, other], random)),
      slacks: shapes.map((_, place) =>
        isOpen && random() < 0.7 / (place + 1) ? pick([1, 1, 5], random) : 0,
      ),
    };
  }
}
