/**
 * Reads a plain literal straight into a value, which is what makes large files cheap. On anything
 * else, faulty or not, it gives up and the general parser takes over. This second reader pays: on the
 * knapsack of 100,000 items in bench/speed.mjs, `translate-parameter` takes six times as long and four
 * times the memory without it.
 */
import { countValues, valuesOf } from "../../evaluate/enumerate.js";
import { groundInts, type Interval } from "../../evaluate/ground.js";
import { collect, matrix, setOf, type Value } from "../../evaluate/values.js";
import { fail, type Span } from "../../syntax/diagnostic.js";
import type { Int } from "../../syntax/tree.js";
import { INT, showType, type CompoundType } from "../../syntax/types.js";
import { Cursor } from "./cursor.js";
import {
  fitted,
  fromCycles,
  innerDestination,
  watched,
  type Reader,
  type Reading,
  type Destination,
} from "./reading.js";

class NotPlain extends Error {}

function giveUp(): never {
  throw new NotPlain();
}

/** The longest value that is worth the general parser's time and memory. */
const MAX_GENERAL_LENGTH = 4_000_000;

/** The deepest matrix read without a type. */
const MAX_UNTYPED_DEPTH = 100;

export function readPlainValue(
  span: Span,
  whole: Destination,
  reading: Reading,
): Value | undefined {
  const cursor = new Cursor(span.source, span.start);
  const take = (symbol: string): true => cursor.accept(symbol) || giveUp();
  let depth = 0;

  function items<T>(item: Reader<T>, close: string): T[] {
    const read: T[] = [];
    while (!cursor.sees(close) && !cursor.sees(";")) {
      read.push(item());
      if (!cursor.accept(",")) break;
    }
    return read;
  }

  function bracketed<T>(word: string, brackets: "()" | "{}", item: Reader<T>): T[] {
    const open = brackets.charAt(0);
    const close = brackets.charAt(1);
    if (cursor.word() !== word) giveUp();
    take(open);
    const read = items(item, close);
    take(close);
    return read;
  }

  function matrixReader(destination: Destination, entry: Reader): Reader {
    const index = innerDestination(destination, 0);
    const type = index.type.kind === "any" ? INT : index.type;
    const end = reader({ type, path: "index" }) as Reader<Int>;
    const range = (): Interval => {
      const low = end();
      return [low, cursor.accept("..") ? end() : low];
    };
    return () => {
      take("[");
      const entries = items(entry, "]");
      if (cursor.accept("]")) return fitted(entries, destination.domain);
      take(";");
      const stated = groundInts(bracketed("name" in type ? type.name : "int", "()", range));
      take("]");
      if (type.kind !== "int" && type.kind !== "enum") giveUp();
      return countValues(stated) === entries.length ? matrix(valuesOf(stated), entries) : giveUp();
    };
  }

  function tupleReader(parts: readonly Reader[]): Reader {
    return () => {
      const word = cursor.word();
      if (word !== "tuple" && (word !== "" || parts.length === 1)) giveUp();
      take("(");
      const values = parts.map((part, at) => (at > 0 && take(","), part()));
      take(")");
      return values;
    };
  }

  function fieldsReader({ kind, fields = [] }: CompoundType, parts: readonly Reader[]): Reader {
    const field = (): [number, Value] => {
      const at = fields.indexOf(cursor.word());
      return at >= 0 && take("=") ? [at, parts[at]!()] : giveUp();
    };
    return () => {
      const read = bracketed(kind, "{}", field).sort(([a], [b]) => a - b);
      if (kind === "variant") {
        return read.length === 1
          ? { kind, field: fields[read[0]![0]]!, value: read[0]![1] }
          : giveUp();
      }
      const complete = read.length === fields.length && read.every(([at], wanted) => at === wanted);
      return complete ? read.map(([, value]) => value) : giveUp();
    };
  }

  function compoundReader(destination: Destination, type: CompoundType): Reader {
    const parts = type.items.map((_, at) => reader(innerDestination(destination, at)));
    const [first, second] = parts as [Reader, Reader];
    const { kind } = type;
    const set = (): Value => setOf(bracketed("", "{}", first));
    switch (kind) {
      case "matrix":
        return matrixReader(destination, second);
      case "tuple":
        return tupleReader(parts);
      case "record":
      case "variant":
        return fieldsReader(type, parts);
      case "set":
        return set;
      case "sequence":
        return () => ({ kind, items: bracketed(kind, "()", first).map((v, at) => [at + 1, v]) });
      case "permutation":
        return () =>
          fromCycles(bracketed(kind, "()", () => bracketed("", "()", first))) ?? giveUp();
      default: {
        const pair = (): Value => [first(), take("-->") && second()];
        const member = kind === "function" ? pair : kind === "partition" ? set : first;
        return () => collect(kind, bracketed(kind, "()", member)) ?? giveUp();
      }
    }
  }

  function truth(): boolean {
    const word = cursor.word();
    return word === "true" || (word !== "false" && giveUp());
  }

  function bareReader(destination: Destination): Reader {
    const { type } = destination;
    if ("items" in type) return compoundReader(destination, type);
    if ("name" in type) return () => reading.member(type.name, cursor.word()) ?? giveUp();
    if (type.kind === "bool") return truth;
    if (type.kind === "int") return () => cursor.integer() ?? giveUp();
    // A solver's solution comes without types, and holds only integers, Booleans and matrices.
    const untyped = (): Value => {
      if (!cursor.sees("[")) return cursor.integer() ?? truth();
      if (++depth > MAX_UNTYPED_DEPTH) giveUp();
      const value = rows();
      depth--;
      return value;
    };
    const rows = matrixReader(destination, untyped);
    return untyped;
  }

  function reader(destination: Destination): Reader {
    return watched(cursor, destination, reading, bareReader(destination));
  }

  try {
    const value = reader(whole)();
    if (cursor.at === span.end) return value;
  } catch (error) {
    if (!(error instanceof NotPlain)) throw error;
  }
  if (span.end - span.start <= MAX_GENERAL_LENGTH) return undefined;
  // The cursor stands at the fault, or just after the word at fault.
  const word = /\w+$/.exec(cursor.text.slice(Math.max(0, cursor.at - 60), cursor.at))?.[0] ?? "";
  const hint = `a value of over ${MAX_GENERAL_LENGTH / 1e6} MB has to be a plain literal`;
  const place = cursor.spanFrom(cursor.at - word.length);
  return fail(`this does not fit a literal of type ${showType(whole.type)}`, place, hint);
}
