/** A program's own values as JSON text, so that they are read and checked as a file is. */

export const isPlainObject = (value: unknown): value is Readonly<Record<string, unknown>> =>
  typeof value === "object" &&
  value !== null &&
  Object.prototype.toString.call(value) === "[object Object]";

/** Beside JSON's own, it takes big integers, sets, typed arrays, and maps as lists of pairs. */
export function jsonOf(value: unknown, path: string): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "boolean" || typeof value === "bigint") return String(value);
  if (typeof value === "number") {
    if (Number.isSafeInteger(value)) return String(value);
    throw new TypeError(`${path} is ${value}, which is no exact integer`);
  }
  if (isPlainObject(value)) {
    const entries = Object.entries(value).filter(([, item]) => item !== undefined);
    const shown = entries.map(
      ([key, item]) => `${JSON.stringify(key)}: ${jsonOf(item, `${path}.${key}`)}`,
    );
    return `{${shown.join(", ")}}`;
  }
  if (typeof value !== "object" || value === null || !(Symbol.iterator in value))
    throw new TypeError(`${path} has no value that Essence knows`);
  const items = Array.from(value as Iterable<unknown>, (item, at) =>
    jsonOf(item, `${path}[${at}]`),
  );
  return `[${items.join(", ")}]`;
}
