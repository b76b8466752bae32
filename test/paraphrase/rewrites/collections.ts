/** Operators on collections, spelt out by their definitions. */
import { isOp, operation } from "../../../src/syntax/build.js";
import { boundNames } from "../../../src/syntax/traverse.js";
import type { Expr } from "../../../src/syntax/tree.js";
import type { Rewrite } from "../draft.js";
import { domainOf, isDefined, resolved, within } from "../knowledge.js";
import { essence, from, listOf, loopOf, over, quantifier, when } from "../writing.js";
import { renamed } from "./loops.js";

const listIn = (expr: Expr): Expr | undefined => (isOp(expr, "allDiff") ? expr.args[0] : undefined);

export const COLLECTIONS: Record<string, Rewrite> = {
  "allDiff as pairs": (expr, setting) => {
    const { names, random } = setting;
    const loop = loopOf(expr, "allDiff");
    // With one entry, an undefined one would be in no pair.
    if (!loop || !isDefined(listIn(expr)!, names)) return undefined;
    const binders = loop.qualifiers.filter((each) => each.kind !== "if");
    const [binder] = binders;
    if (binders.length !== 1 || binder?.kind !== "binder" || !binder.domain || binder.source)
      return undefined;
    const [a, more] = binder.patterns;
    const other = renamed(loop, setting);
    const b = a?.kind === "name" && other?.renaming.get(a.name);
    if (more || !a || !other || !b) return undefined;
    const qualifiers = [...loop.qualifiers, ...other.qualifiers];
    const differ = essence`${loop.body} != ${other.body}`;
    const isOrdered = resolved(binder.domain, names)?.kind === "int";
    const body = random.weighted([
      [1, essence`${a} != ${b} -> ${differ}`],
      [isOrdered && 1, essence`${a} < ${b} -> ${differ}`],
      [1, essence`${loop.body} = ${other.body} -> ${a} = ${b}`],
    ]);
    return quantifier("and", qualifiers, body);
  },
  "allDiff of a matrix as a comprehension": (expr, { draft, names }) => {
    const list = listIn(expr);
    const domain = list && isDefined(list, names) ? domainOf(list, names) : undefined;
    if (domain?.kind !== "matrix" || resolved(domain.items[1], names)?.kind !== "int") return false;
    const index = draft.fresh("i");
    return essence`allDiff(${listOf([over(domain.items[0], index)], essence`${list!}[${index}]`)})`;
  },
  "allDiff as a count of each value": (expr, { draft, names }) => {
    const loop = loopOf(expr, "allDiff");
    if (!loop || !isDefined(listIn(expr)!, names)) return undefined;
    const domain = domainOf(loop.body, loop.qualifiers.reduce(within, names));
    const isFinite =
      domain?.kind === "int" &&
      domain.ranges?.every((each) => each.kind === "interval" && each.low && each.high);
    const own = loop.qualifiers.flatMap(boundNames);
    if (!isFinite || own.some(({ name }) => names.has(name))) return undefined;
    const value = draft.fresh("v");
    const count = quantifier("sum", loop.qualifiers, essence`toInt(${loop.body} = ${value})`);
    return quantifier("and", [over(domain, value)], essence`${count} <= 1`);
  },
  "membership as exists": (expr, { draft, names }) => {
    if (!isOp(expr, "in") || !["set", "mset"].includes(draft.kindOf(expr.args[1]) ?? ""))
      return undefined;
    const [value, whole] = expr.args;
    if (whole.kind === "domain" || (whole.kind === "name" && !domainOf(whole, names))) return false;
    const member = draft.fresh("e");
    return quantifier("or", [from(whole, member)], essence`${member} = ${value}`);
  },
  "a subset as forAll": (expr, { draft, names }) => {
    if (!isOp(expr, "subsetEq")) return undefined;
    const [part, whole] = expr.args;
    if (draft.kindOf(part) !== "set" || !whole || !isDefined(whole, names)) return undefined;
    const member = draft.fresh("e");
    return quantifier("and", [from(part, member)], essence`${member} in ${whole}`);
  },
  "a size as a sum": (expr, { draft, names }) => {
    const whole = isOp(expr, "size") ? expr.args[0] : undefined;
    const kind = whole && domainOf(whole, names)?.kind;
    if (!whole || (kind !== "set" && kind !== "mset")) return undefined;
    return quantifier("sum", [from(whole, draft.fresh("e"))], essence`1`);
  },
  "the size of an intersection as a count": (expr, { draft, names }) => {
    const both = isOp(expr, "size") ? expr.args[0] : undefined;
    if (!isOp(both, "intersect") || draft.kindOf(both) !== "set") return undefined;
    if (!isDefined(both, names)) return undefined;
    const member = draft.fresh("e");
    const test = essence`toInt(${member} in ${both.args[1]!})`;
    return quantifier("sum", [from(both.args[0], member)], test);
  },
  "the size of a preimage as a count": (expr, { draft, names }) => {
    const set = isOp(expr, "size") ? expr.args[0] : undefined;
    if (!isOp(set, "preImage") || !isDefined(set, names)) return undefined;
    const [whole, result] = set.args;
    const domain = domainOf(whole, names);
    if (domain?.kind !== "function") return undefined;
    const argument = draft.fresh("a");
    const test = essence`toInt(${whole}(${argument}) = ${result!})`;
    return quantifier("sum", [over(domain.items[0], argument)], test);
  },
  "a relation's test as membership": (expr, { names }) => {
    if (!isOp(expr, "apply") || domainOf(expr.args[0], names)?.kind !== "relation") return false;
    const [relation, ...components] = expr.args;
    if (components.length < 2 || !components.every((each) => isDefined(each, names))) return false;
    return essence`${operation("tuple", components)} in ${relation}`;
  },
  "a pair of members by their order": (expr, { names }) => {
    const loop = loopOf(expr, "and", "or", "sum");
    const [first, ...rest] = loop?.qualifiers ?? [];
    if (!loop || first?.kind !== "binder" || first.relation !== "subsetEq") return undefined;
    const { patterns, source, domain } = first;
    const [pair, more] = patterns;
    if (more || domain || !source || !isOp(pair, "set") || pair.args.length !== 2) return undefined;
    const whole = domainOf(source, names);
    if (whole?.kind !== "set" || resolved(whole.items[0], names)?.kind !== "int") return undefined;
    const isNew = (each: Expr): boolean =>
      each.kind === "name" && each.name !== "_" && !names.has(each.name);
    if (!pair.args.every(isNew)) return undefined;
    const ordered = when(essence`${pair.args[0]!} < ${pair.args[1]!}`);
    return quantifier(loop.op, [from(source, ...pair.args), ordered, ...rest], loop.body);
  },
};
