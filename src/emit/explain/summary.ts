/** Models as a table for the terminal. */
import type { Model } from "../model.js";

/** Columns two spaces apart. Those listed are numbers, set to the right. */
export function showTable(
  rows: readonly (readonly string[])[],
  numeric: readonly number[] = [],
): string {
  const widths: number[] = [];
  for (const row of rows)
    row.forEach((text, column) => (widths[column] = Math.max(widths[column] ?? 0, text.length)));
  const cell = (text: string, column: number): string =>
    numeric.includes(column)
      ? text.padStart(widths[column] ?? 0)
      : text.padEnd(widths[column] ?? 0);
  return rows.map((row) => `${row.map(cell).join("  ").trimEnd()}\n`).join("");
}

export const showEstimate = (amount: number): string =>
  amount < 1e7 ? String(Math.round(amount)) : amount.toExponential(1);

export function showCount(count: bigint): string {
  const digits = String(count);
  const shown =
    digits.length > 24
      ? `about ${digits[0]}.${digits[1]}e+${digits.length - 1}`
      : digits.replace(/\B(?=(?:\d{3})+$)/g, ",");
  return `${shown} model${count === 1n ? "" : "s"}`;
}

/** Each variable's representations, and then each implied constraint. */
export const listChoices = ({
  choices,
  implied = [],
}: Pick<Model, "choices" | "implied">): string[] => [
  ...choices.map(({ variable, representations }) => `${variable}=${representations.join(" + ")}`),
  ...implied.map((name) => `with ${name}`),
];

export function showModels(models: readonly Omit<Model, "text">[]): string {
  const short = (id: string): string => (id.length > 40 ? "(in the manifest)" : id);
  const rows = models.map((model) => [
    model.name,
    short(model.id),
    showEstimate(model.estimate.cost),
    model.label,
  ]);
  return showTable([["model", "id", "cost", "label"], ...rows], [2]);
}
