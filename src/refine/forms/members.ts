/** The members of a collection in normal form, listed as cheaply as their consumer allows. */
import { EMPTY } from "../../algebra/lists.js";
import { isIndexable } from "../../check/finiteness.js";
import { isOp, operation, typeOf } from "../../syntax/build.js";
import type { Expr, Refined } from "../../syntax/tree.js";
import { isScalar } from "../../syntax/types.js";
import { isLiteral } from "../literals.js";
import { overDomain } from "../loops/extent.js";
import { loop, walk, type Next } from "../loops/walk.js";
import { unchecked, unpinnable, type Each, type Scope, type Sees } from "../scope.js";
import { applying, instantiateFor, isAscending, representationOf } from "../templates.js";
import { entryOf, indexDomainOf } from "./matrices.js";

export function membersOfRefined(value: Refined, sees: Sees, scope: Scope): Expr {
  const { name, members } = representationOf(value, scope);
  const span = { source: members.file, start: members.snippet.at, end: members.snippet.at + 1 };
  return applying({ name: `members of ${name}`, span }, operation("members", [value]), scope, () =>
    instantiateFor(members, value, scope, sees === "values" ? "counts" : sees),
  );
}

/** Literals up to this long are unrolled. Longer ones are looped over, to keep the model short. */
const UNROLLED = 4;

const isFlat = (expr: Expr): boolean =>
  isOp(expr, "tuple") ? expr.args.every(isFlat) : isScalar(typeOf(expr));

/** Replaces each member of a collection, or entry of a matrix, with a list. */
export function overMembers(source: Expr, sees: Sees, scope: Scope, each: Each): Expr {
  const { kind } = typeOf(source);
  if (kind === "any") return EMPTY;
  if (source.kind === "domain" && (sees !== "order" || isIndexable(source.domain))) {
    return overDomain("i", source.domain, scope, each);
  }
  const alone = unchecked(unpinnable(scope));
  if (source.kind === "refined" && kind !== "mset") {
    const ascending = isAscending(source, scope);
    if (ascending || sees !== "order") {
      const next: Next = (value, inner, position) =>
        each(
          value.kind === "name" ? value : { ...value, provenance: { source, position, ascending } },
          inner,
        );
      return walk(membersOfRefined(source, ascending ? "order" : sees, alone), scope, next);
    }
  }
  const listing = sees === "values" ? "support" : sees === "counts" ? "members" : "sorted";
  const list = kind === "matrix" ? source : scope.rewriter.apply(listing, [source], alone);
  if (
    list.kind === "matrix" &&
    list.items.length > UNROLLED &&
    isLiteral(list) &&
    list.items.every(isFlat)
  ) {
    const plain = { ...list, index: undefined };
    return loop("k", indexDomainOf(plain, scope)!, scope, (k, inner) =>
      each(entryOf(plain, k, inner)!, inner),
    );
  }
  return walk(list, scope, each);
}
