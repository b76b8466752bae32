import { check } from "../../src/check/specification.js";
import { showValue } from "../../src/evaluate/literal.js";
import { typeOf } from "../../src/syntax/build.js";
import { InputError, locate } from "../../src/syntax/diagnostic.js";
import { parse } from "../../src/syntax/parse/parser.js";
import { readInstance } from "../../src/translate/instance.js";

export const source = (text, name = "spec") => ({ name, text });

export const specOf = (text) => check(parse(source(text)));

export function instanceOf(specText, parameters?) {
  const spec = specOf(specText);
  const instance = readInstance(spec, parameters && source(parameters, "param"));
  const show = (name) => {
    const value = instance.environment.get(name);
    const type = typeOf(spec.scope.names.get(name).expr);
    return value === undefined ? "undefined" : showValue(value, type, instance.enums);
  };
  return { spec, instance, show };
}

export function describeFault({ span, message, hint }) {
  const place = span && `${span.source.name}:${locate(span).line}:${locate(span).column}: `;
  return `${place ?? ""}${message}${hint ? ` (${hint})` : ""}`;
}

/** The errors that the action throws, one line each. */
export function errorsOf(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error.diagnostics.map(describeFault);
    throw error;
  }
  return [];
}

/** A parsed file without positions, for comparing what two texts say. */
export const meaningOf = (text) =>
  JSON.stringify(parse(source(text)).statements, (key, value) => {
    if (["span", "nameSpan", "spelling"].includes(key)) return undefined;
    if (typeof value === "bigint") return String(value);
    // `(a + b) + c` loses its brackets.
    while (["+", "*"].includes(value?.op) && value.args[0].op === value.op) {
      value = { ...value, args: [...value.args[0].args, ...value.args.slice(1)] };
    }
    const record = value && typeof value === "object" && !Array.isArray(value);
    return record
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  });
