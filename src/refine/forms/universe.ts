/**
 * A domain that holds every member of some collections, and is no longer than their listings together.
 * One loop over it then lists a chain of unions, where listing each operand in turn would have to test
 * it against all the earlier ones.
 */
import { loopOf, single } from "../../algebra/lists.js";
import { provesAtMost } from "../../algebra/prove.js";
import { endOf } from "../../algebra/ranges.js";
import { isTrue } from "../../algebra/scalars.js";
import { isIndexable } from "../../check/finiteness.js";
import { isOp, tupleDomain, typeOf } from "../../syntax/build.js";
import { onlyOf, zip } from "../../syntax/containers.js";
import { mapDomain, mentions, same } from "../../syntax/traverse.js";
import type { Domain, Expr, Range } from "../../syntax/tree.js";
import { INT, isScalar, type Type } from "../../syntax/types.js";
import { sizeOf } from "../loops/extent.js";
import { all } from "../loops/folds.js";
import { total } from "../loops/partiality.js";
import { mapItems } from "../loops/walk.js";
import { unchecked, unpinnable, type Scope } from "../scope.js";
import { overMembers } from "./members.js";
import { inDomain } from "./membership.js";
import { capacityOf } from "./positions.js";

const isFlat = (type: Type): boolean =>
  type.kind === "tuple" ? type.items.every(isFlat) : isScalar(type);

function hasFlatMembers(collection: Expr): boolean {
  const type = typeOf(collection);
  const isBag = type.kind === "set" || type.kind === "mset" || type.kind === "relation";
  return isBag && type.items.every(isFlat);
}

/** The operands of a chain that its members come from. */
function sourcesOf(collection: Expr): Expr[] {
  if (isOp(collection, "union")) return collection.args.flatMap(sourcesOf);
  const narrows = isOp(collection, "intersect") || isOp(collection, "-");
  return narrows ? sourcesOf(collection.args[0]) : [collection];
}

/** The domain that a list runs through, if its items are made of its loops' variables, each once. */
function domainListed(list: Expr, scope: Scope): Domain | undefined {
  if (list.kind !== "comprehension") return undefined;
  const loops = list.qualifiers.filter(({ kind }) => kind === "over").map(loopOf);
  const unused = new Set(loops);
  const domainOf = (item: Expr): Domain | undefined => {
    if (isOp(item, "tuple")) {
      const items = item.args.map(domainOf);
      return items.every((each) => each !== undefined) ? tupleDomain(items) : undefined;
    }
    const own = loops.find(({ variable }) => same(variable, item));
    if (!own || !unused.delete(own)) return undefined;
    const { domain } = own;
    if (loops.some(({ name }) => mentions({ kind: "domain", domain }, name))) return undefined;
    // The loop may have stood under a guard that made its bounds defined.
    return mapDomain(domain, (end) => total(end, scope));
  };
  const domain = domainOf(list.body);
  return domain && isIndexable(domain) ? domain : undefined;
}

/** The domain of an encoding's members, if it has a slot for each. */
function domainFilled(source: Expr, list: Expr, scope: Scope): Domain | undefined {
  const domain = source.kind === "refined" && source.domain.items[0];
  if (!domain || !isIndexable(domain)) return undefined;
  return provesAtMost(sizeOf(domain, scope), capacityOf(list, scope), scope) ? domain : undefined;
}

function domainOfConstants(list: Expr): Domain | undefined {
  if (list.kind !== "matrix" || !list.items.every(({ kind }) => kind === "int")) return undefined;
  return { kind: "int", ranges: list.items.map((value) => ({ kind: "single", value })), type: INT };
}

function covers(outer: Range, inner: Range, scope: Scope): boolean {
  const low = endOf(outer, "low");
  const high = endOf(outer, "high");
  const from = endOf(inner, "low");
  const to = endOf(inner, "high");
  if (!low || !high || !from || !to) return false;
  return provesAtMost(low, from, scope) && provesAtMost(to, high, scope);
}

/** The values of both. Tuples may differ in one component, since more would multiply. */
function joined(a: Domain, b: Domain, scope: Scope): Domain | undefined {
  if (same(a, b)) return a;
  if (a.kind === "tuple" && b.kind === "tuple") {
    const pairs = zip(a.items, b.items);
    if (!onlyOf(pairs.filter(([x, y]) => !same(x, y)))) return undefined;
    const items = pairs.map(([x, y]) => joined(x, y, scope));
    return items.every((each) => each !== undefined) ? tupleDomain(items) : undefined;
  }
  if (a.kind !== "int" || b.kind !== "int" || !a.ranges || !b.ranges) return undefined;
  if ([...a.ranges, ...b.ranges].some(({ kind }) => kind === "members")) return undefined;
  let ranges = a.ranges;
  for (const range of b.ranges) {
    if (ranges.some((each) => covers(each, range, scope))) continue;
    ranges = [...ranges.filter((each) => !covers(range, each, scope)), range];
  }
  return { kind: "int", ranges, type: typeOf(a) };
}

/** With `flagged`, each operand has to be listed by a loop over its possible members. */
export function universeOf(
  collections: readonly Expr[],
  outer: Scope,
  flagged = false,
): Domain | undefined {
  if (!collections.every(hasFlatMembers)) return undefined;
  const scope = unchecked(unpinnable(outer));
  const domains: Domain[] = [];
  const constants: Domain[] = [];
  const others: Expr[] = [];
  for (const source of collections.flatMap(sourcesOf)) {
    const list = overMembers(source, "values", scope, single);
    const listed = domainListed(list, scope);
    if (flagged && !listed) return undefined;
    const own = listed ?? domainFilled(source, list, scope);
    const constant = domainOfConstants(list);
    if (own) domains.push(own);
    else if (constant) constants.push(constant);
    else others.push(list);
  }
  const [first, ...rest] = domains;
  const domain = [...rest, ...constants].reduce<Domain | undefined>(
    (soFar, each) => soFar && joined(soFar, each, scope),
    first,
  );
  if (!domain) return undefined;
  const isInside = (list: Expr): boolean => {
    const tests = mapItems(list, scope, (item, inner) => inDomain(item, domain, inner));
    return isTrue(all(tests, scope));
  };
  return others.every(isInside) ? domain : undefined;
}
