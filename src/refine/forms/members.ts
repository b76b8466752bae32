/** The members of a collection in normal form, listed as cheaply as their consumer allows. */
import { componentsOf, EMPTY, loopOf } from "../../algebra/lists.js";
import { isIndexable } from "../../check/finiteness.js";
import { freshVariable, isOp, operation, typeOf } from "../../syntax/build.js";
import { mapQualifier, same, substitute } from "../../syntax/traverse.js";
import type { Expr, Pattern, Refined } from "../../syntax/tree.js";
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

/** A list whose items are its own loops' values, with those loops named after the pattern that takes them. */
function namedAfter(pattern: Pattern | undefined, list: Expr): Expr {
  if (!pattern || list.kind !== "comprehension") return list;
  const wanted = componentsOf(pattern);
  const items = componentsOf(list.body);
  if (wanted.length !== items.length) return list;
  const renamed = new Map<string, Expr>();
  const qualifiers = list.qualifiers.map((each) => {
    const mapped = mapQualifier(each, (expr) => substitute(expr, renamed));
    if (mapped.kind !== "over") return mapped;
    const { name, variable } = loopOf(mapped);
    const word = wanted[items.findIndex((item) => same(item, variable))];
    if (word?.kind !== "name") return mapped;
    const own = freshVariable(word.name, variable.type);
    renamed.set(name, own);
    return { ...mapped, pattern: own };
  });
  return { ...list, qualifiers, body: substitute(list.body, renamed) };
}

/** Replaces each member of a collection, or entry of a matrix, with a list. `named` is the user's pattern for it. */
export function overMembers(
  source: Expr,
  sees: Sees,
  scope: Scope,
  each: Each,
  named?: Pattern,
): Expr {
  const { kind } = typeOf(source);
  if (kind === "any") return EMPTY;
  if (source.kind === "domain" && (sees !== "order" || isIndexable(source.domain))) {
    return overDomain(named ?? "i", source.domain, scope, each);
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
      const members = membersOfRefined(source, ascending ? "order" : sees, alone);
      return walk(namedAfter(named, members), scope, next);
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
  return walk(namedAfter(named, list), scope, each);
}
