/**
 * Reads JSON by the type that is wanted. `JSON.parse` would round integers above 2^53, drop repeated
 * keys and lose the positions that messages need.
 */
import { countValues, valuesOf } from "../../evaluate/enumerate.js";
import { unquoted } from "../../evaluate/literal.js";
import {
  collect,
  first,
  matrix,
  second,
  setOf,
  sorted,
  sortedDistinct,
  type Value,
} from "../../evaluate/values.js";
import { didYouMean, fail, type Source, type Span } from "../../syntax/diagnostic.js";
import { matchAt } from "../../syntax/parse/lexer.js";
import { fieldsOf, showType, type CompoundType } from "../../syntax/types.js";
import { Cursor } from "./cursor.js";
import {
  fitted,
  fromCycles,
  innerDestination,
  watched,
  type Destination,
  type Reader,
  type Reading,
} from "./reading.js";

const SCALAR = /"(?:[^"\\\n]|\\.)*"|[-+\w.]+/y;

export const isJson = (source: Source): boolean =>
  new Cursor(source, 0).sees("{") || /\.json$/i.test(source.name);

class JsonCursor extends Cursor {
  expected(what: string): never {
    this.peek();
    const found = matchAt(SCALAR, this.text, this.at) ?? this.text[this.at] ?? "";
    const shown = { "": "the end of the file", "[": "an array", "{": "an object" }[found];
    const span = { source: this.source, start: this.at, end: this.at + found.length };
    const hint = /^['‘“]/.test(found) ? 'JSON strings go between straight " marks' : undefined;
    return fail(`expected ${what}, found ${shown ?? `'${found.slice(0, 40)}'`}`, span, hint);
  }

  /** The items of an array or object. A trailing comma is allowed. */
  list<T>(brackets: "[]" | "{}", what: string, item: (at: number) => T): T[] {
    const open = brackets.charAt(0);
    const close = brackets.charAt(1);
    if (!this.accept(open)) this.expected(what);
    const items: T[] = [];
    while (!this.accept(close)) {
      items.push(item(items.length));
      if (!this.accept(",") && !this.sees(close)) this.expected(`',' or '${close}'`);
    }
    return items;
  }

  string(what: string): string {
    const found = this.sees('"') ? matchAt(SCALAR, this.text, this.at) : undefined;
    if (!found) this.expected(what);
    try {
      const value = found.includes("\\") ? (JSON.parse(found) as string) : found.slice(1, -1);
      this.at += found.length;
      return /^\w*$/.test(value) ? value : value.normalize();
    } catch {
      return this.expected("a string with valid escapes");
    }
  }

  /** Whether an array comes whose first item is not an array. */
  seesScalars(): boolean {
    const start = this.at;
    const found = this.accept("[") && !this.sees("[") && !this.sees("]");
    this.at = start;
    return found;
  }

  colon(): true {
    return this.accept(":") || this.expected("':'");
  }

  skipValue(): void {
    const code = this.peek();
    const start = this.at;
    if (code !== 91 && code !== 123) {
      this.at += (matchAt(SCALAR, this.text, start) ?? this.expected("a value")).length;
    } else if (!this.skipBrackets()) {
      fail(`this '${this.text[start]}' is never closed`, {
        ...this.spanFrom(start),
        end: start + 1,
      });
    }
  }
}

export interface JsonEntry {
  readonly name: string;
  readonly nameSpan: Span;
  readonly json: Span;
}

/** The entries of the object that makes up the file. */
export function jsonEntries(source: Source): JsonEntry[] {
  const cursor = new JsonCursor(source, 0);
  const spanned = <T>(read: () => T): [T, Span] => {
    cursor.peek();
    const start = cursor.at;
    return [read(), cursor.spanFrom(start)];
  };
  const entries = cursor.list("{}", 'an object, as in {"n": 3}', () => {
    const [name, nameSpan] = spanned(() => cursor.string("a name in double quotes"));
    cursor.colon();
    return { name, nameSpan, json: spanned(() => cursor.skipValue())[1] };
  });
  if (!Number.isNaN(cursor.peek())) cursor.expected("the end of the file");
  return entries;
}

export function readJsonNames({ source, start }: Span): string[] {
  const cursor = new JsonCursor(source, start);
  return cursor.list("[]", "an array of the enum's members", () => {
    cursor.peek();
    const from = cursor.at;
    const name = cursor.string("a string");
    if (/["\n\r]/.test(name))
      fail("a name cannot hold a double quote or a line break", cursor.spanFrom(from));
    return name;
  });
}

export function readJsonValue(span: Span, whole: Destination, reading: Reading): Value {
  const cursor = new JsonCursor(span.source, span.start);

  /** Builds a value, and on failure reports it at the text that was read. */
  const checked =
    (problem: string, build: Reader<Value | undefined>): Reader =>
    () => {
      cursor.peek();
      const start = cursor.at;
      return build() ?? fail(problem, cursor.spanFrom(start));
    };

  /** Object keys are strings, so a number or Boolean may stand in quotes. */
  function scalar(what: string, read: Reader<Value | undefined>): Reader {
    return () => {
      cursor.peek();
      const start = cursor.at;
      const quoted = cursor.accept('"');
      const value = read();
      const ended = quoted ? cursor.accept('"') : !/[\w.]/.test(cursor.text[cursor.at] ?? "");
      if (value !== undefined && ended) return value;
      cursor.at = start;
      return cursor.expected(what);
    };
  }

  const integer = scalar("an integer of at most 64 bits", () => {
    const value = cursor.integer();
    // Some writers give every number a fraction.
    if (cursor.text[cursor.at] === ".")
      cursor.at += matchAt(/\.0+/y, cursor.text, cursor.at)?.length ?? 0;
    return value;
  });

  const truth = scalar("true or false", () => {
    const word = cursor.integer() ?? cursor.word();
    return word === "true" || word === 1 || (word === "false" || word === 0 ? false : undefined);
  });

  function member(type: string): Reader {
    const what = `a member of ${type}, as a string`;
    return () => {
      cursor.peek();
      const start = cursor.at;
      const name = cursor.string(what);
      const position = reading.member(type, name) ?? reading.member(type, `"${name}"`);
      return position ?? fail(`'${name}' is not a member of ${type}`, cursor.spanFrom(start));
    };
  }

  function tuple(what: string, parts: readonly Reader[]): Reader {
    return checked(`expected ${parts.length} components, for ${what}`, () => {
      const values = cursor.list("[]", `an array for ${what}`, (at) =>
        at < parts.length ? parts[at]!() : (cursor.skipValue(), null),
      );
      return values.length === parts.length ? values : undefined;
    });
  }

  function fields(type: CompoundType, parts: readonly Reader[]): Reader {
    const names = fieldsOf(type).map(unquoted);
    const field = (): [number, Value] => {
      cursor.peek();
      const start = cursor.at;
      const name = cursor.string("a field's name");
      const at = names.indexOf(name);
      if (at < 0)
        fail(`there is no field '${name}'`, cursor.spanFrom(start), didYouMean(name, names));
      return [at, cursor.colon() && parts[at]!()];
    };
    const wanted = type.kind === "variant" ? "exactly one of" : "each of";
    return checked(`expected ${wanted} the fields ${names.join(", ")}`, () => {
      const read = cursor
        .list("{}", `an object for a ${type.kind}`, field)
        .sort(([a], [b]) => a - b);
      if (type.kind === "variant") {
        const [[at, value] = [0, null]] = read;
        return read.length === 1 ? { kind: "variant", field: type.fields![at]!, value } : undefined;
      }
      const complete = read.length === names.length && read.every(([at], wanted) => at === wanted);
      return complete ? read.map(([, value]) => value) : undefined;
    });
  }

  function compound(destination: Destination, type: CompoundType): Reader {
    const parts = type.items.map((_, at) => reader(innerDestination(destination, at)));
    const key = parts[0]!;
    const entry = parts.at(-1)!;
    const { kind } = type;
    const what = `an array for ${showType(type)}`;
    const array = <T>(item: Reader<T>): T[] => cursor.list("[]", what, item);
    const object = (index: Reader): Value[] =>
      cursor.list("{}", what, () => [index(), cursor.colon() && entry()]);
    switch (kind) {
      case "tuple":
        return tuple(showType(type), parts);
      case "record":
      case "variant":
        return fields(type, parts);
      case "set":
        return () => setOf(array(key));
      case "relation":
        return () => ({ kind, items: sortedDistinct(array(key)) });
      case "mset":
        return () => ({ kind, items: sorted(array(key)) });
      case "partition":
        return checked("the parts of a partition must be disjoint, and none empty", () =>
          collect(
            kind,
            array(() => setOf(array(key))),
          ),
        );
      case "permutation":
        return checked("a point occurs twice in these cycles", () =>
          fromCycles(array(() => array(key))),
        );
      case "sequence":
        return checked("the keys of a sequence are 1, 2, … without a gap", () =>
          collect(
            kind,
            cursor.sees("{") ? object(integer) : array(key).map((v, at) => [at + 1, v]),
          ),
        );
      case "matrix":
        return checked("this matrix has an index twice", () => {
          if (!cursor.sees("{")) return fitted(array(entry), destination.domain);
          const pairs = collect("function", object(key))?.items;
          return pairs && matrix(pairs.map(first), pairs.map(second));
        });
      case "function": {
        const pair = tuple("an argument and its result", parts);
        const domain = innerDestination(destination, 0).domain;
        const results = checked("expected one result for each argument, or pairs", () => {
          const items = array(entry);
          if (domain?.kind !== "int" || countValues(domain) !== items.length) return undefined;
          return { kind, items: valuesOf(domain).map((argument, at) => [argument, items[at]!]) };
        });
        const pairs = checked("this function maps an argument to two results", () =>
          collect(kind, sortedDistinct(cursor.sees("{") ? object(key) : array(pair))),
        );
        return () => (cursor.seesScalars() ? results() : pairs());
      }
    }
  }

  function reader(destination: Destination): Reader {
    const { type } = destination;
    const read =
      "items" in type
        ? compound(destination, type)
        : "name" in type
          ? member(type.name)
          : type.kind === "bool"
            ? truth
            : integer;
    return watched(cursor, destination, reading, read);
  }

  return reader(whole)();
}
