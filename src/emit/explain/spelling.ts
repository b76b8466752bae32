/** Spells the normal forms that `explain` shows, so that no two things in one step look alike. */
import { partsOfHelper } from "../../algebra/facts.js";
import { displayName, isBlank, isOp, operation, reference } from "../../syntax/build.js";
import { showExpr } from "../../syntax/print/printer.js";
import { contains, freeNames, mapChildren } from "../../syntax/traverse.js";
import type { Expr, Refined } from "../../syntax/tree.js";
import { Names } from "../names.js";

/** The first Essence′ matrix that holds the value, and the indices that pick it out from its fellows there. */
function placeOf(value: Refined): { matrix: string; indices: readonly Expr[] } {
  const free = freeNames(value);
  let place = { matrix: "", indices: [] as readonly Expr[] };
  contains({ kind: "matrix", items: value.args }, (each) => {
    const [matrix, ...keys] = isOp(each, "index") ? each.args : [];
    if (matrix?.kind !== "name") return false;
    const own = keys.findIndex((key) => [...freeNames(key)].some((name) => !free.has(name)));
    place = { matrix: matrix.name, indices: own < 0 ? keys : keys.slice(0, own) };
    return true;
  });
  return place;
}

/** An entry of a helper variable is shown without the operands that it carries. */
function withHelperNames(expr: Expr): Expr {
  const helper = partsOfHelper(expr);
  if (!helper) return mapChildren(expr, withHelperNames);
  const name = reference(helper.marker);
  return helper.keys[0] ? operation("index", [name, ...helper.keys.map(withHelperNames)]) : name;
}

export class Speller {
  /** For each variable and representation, the matrices seen, as for the two sets of one tuple. */
  private readonly matrices = new Map<string, string[]>();

  /** A name that is free in several of the expressions has one spelling in them all. */
  spell(written: readonly Expr[]): Expr[] {
    const exprs = written.map(withHelperNames);
    const free = exprs.flatMap((expr) => [...freeNames(expr)]);
    const names = new Names(new Set(free.filter((name) => !isBlank({ kind: "name", name }))));
    return exprs.map((expr) => this.withOrigins(names.expr(expr)));
  }

  private withOrigins(expr: Expr): Expr {
    if (expr.kind !== "refined") return mapChildren(expr, (child) => this.withOrigins(child));
    const { matrix, indices } = placeOf(expr);
    const key = `${expr.origin} ${expr.shape} ${indices.length}`;
    const seen = [...new Set(this.matrices.get(key)).add(matrix)];
    this.matrices.set(key, seen);
    const primes = "′".repeat(seen.indexOf(matrix));
    const subscript = indices[0] ? `[${indices.map((index) => showExpr(index)).join(", ")}]` : "";
    return { ...expr, origin: displayName(expr.origin) + primes + subscript };
  }
}
