/** Looks through a specification's lettings, so that a name for something hides nothing from a rule. */
import { statementsOf, type Specification } from "../check/specification.js";
import { typeOf } from "../syntax/build.js";
import { cached } from "../syntax/containers.js";
import { sizeOfExpr } from "../syntax/size.js";
import { contains, freeNames, isStatic, mapChildren } from "../syntax/traverse.js";
import type { Expr } from "../syntax/tree.js";

/** A letting that grows to more nodes than this stays a name, since each can double the one before. */
const LARGEST = 400;

/** A table, or a total over one, is better left under its name. */
const isData = (value: Expr): boolean =>
  isStatic(value) &&
  contains(
    value,
    (each) => each.kind === "comprehension" || (each.kind === "matrix" && each.items.length > 2),
  );

const ARITHMETIC: readonly string[] = [
  "+",
  "*",
  "negate",
  "size",
  "sum",
  "toInt",
  "tuple",
  "toSet",
];

export class Lettings {
  private readonly values = new Map<string, Expr>();
  private readonly expansions = new Map<string, Expr | false>();
  private readonly names = new Map<Expr, ReadonlySet<string>>();

  constructor(spec: Specification) {
    for (const { name, value } of statementsOf(spec, "letting")) this.values.set(name, value);
  }

  inlined(expr: Expr): Expr {
    if (this.values.size === 0) return expr;
    if (expr.kind !== "name") return mapChildren(expr, (child) => this.inlined(child));
    const value = this.values.get(expr.name);
    const expand = (): Expr | false => {
      const whole = value && !isData(value) && this.inlined(value);
      return whole && sizeOfExpr(whole) <= LARGEST ? whole : false;
    };
    return cached(this.expansions, expr.name, expand) || expr;
  }

  /** Whether it is a letting that is not evidently defined. */
  mayLackValue(name: string): boolean {
    const value = this.values.get(name);
    const isDoubtful = (each: Expr): boolean => {
      if (each.kind === "name") return this.values.has(each.name);
      if (each.kind === "op") return typeOf(each).kind !== "bool" && !ARITHMETIC.includes(each.op);
      return "index" in each && each.index !== undefined;
    };
    return value !== undefined && contains(value, isDoubtful);
  }

  /** The free names, with those of the lettings that depend on the solution. */
  namesIn(expr: Expr): ReadonlySet<string> {
    return cached(this.names, expr, () => {
      const own = [...freeNames(expr)];
      const values = own
        .flatMap((name) => this.values.get(name) ?? [])
        .filter((value) => !isStatic(value));
      return new Set([...own, ...values.flatMap((value) => [...this.namesIn(value)])]);
    });
  }
}
