/** Checks a global's meaning alone: that its helpers have values, and that it sees no more than it says. */
import type { Term } from "../../../check/signatures.js";
import { seeded, shuffled } from "../../../evaluate/random.js";
import { hasItems, list, type Value } from "../../../evaluate/values.js";
import { entryShape, indexVariable, numberingsOf, shapesOf } from "../../../globals/operands.js";
import { zip } from "../../../syntax/containers.js";
import { BOOL, INT } from "../../../syntax/types.js";
import { fact, isEmpty, onInstance, refute, type Tally } from "../outcome.js";
import { placeOfForm, type Trial } from "./forms.js";
import type { Row } from "./rows.js";

type Renaming = (variable: string, value: Value) => Value;

/** A matrix that a type variable indexes has its entries moved too. */
function renamed(shape: Term, operand: Value, rename: Renaming): Value {
  const entry = entryShape(shape);
  if (!entry || !hasItems(operand)) return shape.head[1] ? operand : rename(shape.head, operand);
  const items = operand.items.map((item) => renamed(entry, item, rename));
  const variable = indexVariable(shape);
  if (!variable) return list(items);
  const place = (at: number): number => Number(rename(variable, at + 1));
  return list([...items.keys()].sort((a, b) => place(a) - place(b)).map((at) => items[at] ?? 0));
}

/** How many index values a type variable has. Nothing if the rows differ in that. */
function countAt(operand: Value | undefined, depth: number): number | undefined {
  if (!hasItems(operand)) return 0;
  if (depth === 0) return operand.items.length;
  const counts = new Set(operand.items.map((item) => countAt(item, depth - 1)));
  return counts.size > 1 ? undefined : [...counts, 0][0];
}

/** Rows that the global must not tell from this one, each with the claim that says so. */
function* likeRows({ global: { data } }: Trial, row: Row, seed: number): Generator<[string, Row]> {
  const random = seeded(seed);
  const shapes = shapesOf(data);
  const counts = new Map(
    [...numberingsOf(shapes)].map(([variable, { operand, depth }]) => [
      variable,
      countAt(row.operands[operand], depth),
    ]),
  );
  if ([...counts.values()].includes(undefined)) return;
  const mapped = (rename: Renaming): Row => ({
    ...row,
    operands: zip(shapes, row.operands).map(([shape, each]) => renamed(shape, each, rename)),
  });
  const isPosition = (variable: string, value: Value): boolean =>
    Number(value) >= 1 && Number(value) <= (counts.get(variable) ?? 0);
  if (counts.size > 0) {
    const outside: Renaming = (variable, value) =>
      counts.has(variable) && !isPosition(variable, value) ? 0 : value;
    yield ["tells apart two values that are no index of its matrix", mapped(outside)];
  }
  if (data.operands.some(({ sees }) => !sees)) return;
  const swapped: Renaming = (variable, value) => {
    if (!counts.has(variable)) return 3 - Number(value);
    const count = counts.get(variable) ?? 0;
    return isPosition(variable, value) ? (Number(value) % count) + 1 : value;
  };
  yield [
    "has 'sees', but its value changes when the values of a type are renamed",
    mapped(swapped),
  ];
  for (const [at, { name, sees }] of data.operands.entries()) {
    const operand = row.operands[at];
    if (sees !== "values" || !hasItems(operand)) continue;
    const operands = row.operands.with(at, list(shuffled(operand.items, random)));
    yield [`sees the positions of '${name}', and not only its values`, { ...row, operands }];
  }
}

export function checkMeaning(trial: Trial, tally: Tally): void {
  const { global } = trial;
  const type = global.data.result ? INT : BOOL;
  const valueOn = (row: Row): Value | undefined =>
    onInstance(
      () => trial.describe(row),
      () => trial.valueOn(row) ?? (global.data.result ? undefined : false),
    );
  for (const row of trial.rows()) {
    const value = valueOn(row);
    tally.cases++;
    if (!value || row.operands.filter(hasItems).every(isEmpty)) tally.trivial++;
    const settled = { ...row, slacks: [] };
    const others: [string, Row][] = [...likeRows(trial, settled, tally.cases)];
    if (row.slacks.some(Boolean))
      others.push(["depends on what is known before the search", settled]);
    for (const [fault, other] of others) {
      const own = valueOn(other);
      if (own === value) continue;
      refute(`'${global.data.name}' ${fault}`, placeOfForm(global, global.data.meaning), [
        ...trial.describe(row),
        fact("its value", value, type),
        ...trial.describe(other),
        fact("its value", own, type),
      ]);
    }
  }
  tally.sampled++;
}
