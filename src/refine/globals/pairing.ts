/**
 * A form pairs lists by position, as in `[ a[i] * b[i] | i : int(1..|a|) ]`. Where those lists have the
 * same loops and conditions, one such loop serves for all, and the model need not count positions.
 */
import { loopOf } from "../../algebra/lists.js";
import { endsOfInterval } from "../../algebra/ranges.js";
import { ONE } from "../../algebra/scalars.js";
import type { Bindings } from "../../rules/templates.js";
import { comprehension, freshVariable, isOp, tupleOf, typeOf } from "../../syntax/build.js";
import { cached, zip } from "../../syntax/containers.js";
import { mapChildren, mentions, same, substitute } from "../../syntax/traverse.js";
import type { Comprehension, Expr, Name, Qualifier } from "../../syntax/tree.js";

/** The item of a list in terms of another's loop variables, if the two have the same loops. */
function itemUnder(leader: Comprehension, list: Expr | undefined): Expr | undefined {
  if (list?.kind !== "comprehension" || list.qualifiers.length !== leader.qualifiers.length)
    return undefined;
  const names = new Map<string, Expr>();
  for (const [own, other] of zip(list.qualifiers, leader.qualifiers)) {
    if (own.kind !== other.kind) return undefined;
    if (own.kind === "over") names.set(loopOf(own).name, loopOf(other).variable);
  }
  const renamed = list.qualifiers.map((each): Qualifier =>
    each.kind === "over" ? { ...each, pattern: names.get(loopOf(each).name)! } : each,
  );
  const moved = substitute(comprehension(renamed, list.body), names);
  if (moved.kind !== "comprehension") return undefined;
  return same({ ...moved, body: ONE }, comprehension(leader.qualifiers, ONE))
    ? moved.body
    : undefined;
}

/** The operand through whose positions a loop runs. */
function countedBy(loop: Qualifier, operands: Bindings): Comprehension | undefined {
  const ends = loop.kind === "over" && loop.pattern.kind === "name" && endsOfInterval(loop.domain);
  const [name] = ends && same(ends.low, ONE) && isOp(ends.high, "size") ? ends.high.args : [];
  const list = name?.kind === "name" ? operands.get(name.name) : undefined;
  return list?.kind === "comprehension" ? list : undefined;
}

/** The comprehension with one of its loops going through the items, unless it needs their positions. */
function throughItems(
  expr: Comprehension,
  loop: Qualifier,
  operands: Map<string, Expr>,
): Comprehension | undefined {
  const leader = countedBy(loop, operands);
  if (!leader) return undefined;
  const { name: position } = loopOf(loop);
  const items = new Map<string, { pattern: Name; item: Expr }>();
  const replace = (each: Expr): Expr => {
    const [list, key] = isOp(each, "index") ? each.args : [];
    const isEntry = list?.kind === "name" && key?.kind === "name" && key.name === position;
    const item = isEntry && itemUnder(leader, operands.get(list.name));
    if (!isEntry || !item) return mapChildren(each, replace);
    return cached(items, list.name, () => ({ pattern: freshVariable("x", typeOf(each)), item }))
      .pattern;
  };
  const own = mapChildren(expr, replace);
  if (own.kind !== "comprehension" || items.size === 0 || mentions(own, position)) return undefined;
  const parts = [...items.values()];
  const together = comprehension(leader.qualifiers, tupleOf(parts.map(({ item }) => item)));
  const source = freshVariable("items", typeOf(together));
  operands.set(source.name, together);
  const pattern = tupleOf(parts.map((part) => part.pattern));
  const at = expr.qualifiers.indexOf(loop);
  return { ...own, qualifiers: own.qualifiers.with(at, { kind: "from", pattern, source }) };
}

/** A core expression on operands in normal form, and the bindings that it then needs. */
export function paired(expr: Expr, bindings: Bindings): { expr: Expr; bindings: Bindings } {
  const operands = new Map(bindings);
  const pair = (whole: Expr): Expr => {
    let each = mapChildren(whole, pair);
    for (let at = 0; each.kind === "comprehension" && at < each.qualifiers.length; at++)
      each = throughItems(each, each.qualifiers[at]!, operands) ?? each;
    return each;
  };
  return { expr: pair(expr), bindings: operands };
}
