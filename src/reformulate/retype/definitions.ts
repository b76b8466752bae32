/**
 * A variable that only names an expression hides nothing from the rules on tasks. With `end[i] = start[i] + d[i]` for
 * every task, `end[i] <= start[j] \/ end[j] <= start[i]` is restated on the starts. The definition stays, and keeps the two equal.
 */
import { core } from "../../check/expressions.js";
import { statementsOf, type Specification } from "../../check/specification.js";
import { boundsIn, isAboutPairs } from "../../rules/meaning/outline.js";
import { loopUnder } from "../../rules/patterns/phrasing.js";
import { conjunctsIn } from "../../rules/patterns/pieces.js";
import {
  allConjuncts,
  attributeOf,
  domainAsSet,
  isOp,
  operation,
  typeOf,
} from "../../syntax/build.js";
import { zip } from "../../syntax/containers.js";
import { contains, isStatic, mentions, same, substitute } from "../../syntax/traverse.js";
import type { Domain, Expr, Qualifier } from "../../syntax/tree.js";
import { BOOL, isScalar } from "../../syntax/types.js";
import { indicesOf, isWithin, mapWithin, type Loops } from "./restate.js";

/** Every entry of a matrix or a total function has this value, in terms of its keys. */
interface Definition {
  readonly variable: string;
  readonly keys: readonly { readonly name: string; readonly domain: Domain }[];
  readonly value: Expr;
}

/** The decision variable and the keys in `m[i, j]` or `f(i, j)`. */
function entryIn(expr: Expr): { variable: string; keys: readonly Expr[] } | undefined {
  if (expr.kind === "name") return expr.decision ? { variable: expr.name, keys: [] } : undefined;
  if (!isOp(expr, "index") && !isOp(expr, "apply")) return undefined;
  const [whole, key = whole] = expr.args;
  const outer = entryIn(whole);
  return outer && { ...outer, keys: [...outer.keys, ...(isOp(key, "tuple") ? key.args : [key])] };
}

function keyDomainsOf(domain: Domain): readonly Domain[] {
  const isTotal = domain.kind === "function" && attributeOf(domain, "total");
  return (isTotal ? [domain.items[0]] : indicesOf(domain)).flatMap((each) =>
    each.kind === "tuple" ? each.items : [each],
  );
}

/** Each way to read an equation as a name and its value. */
function readingsOf(equation: Expr): Expr[][] {
  const sides = isOp(equation, "=") || isOp(equation, "<->") ? equation.args : [];
  return [sides, sides.toReversed()].flatMap(([left, right]) => {
    if (!left || !right) return [];
    const isDifference = isOp(left, "-") && typeOf(left).kind === "int";
    return [isDifference ? [left.args[0], core("+", left.args[1], right)] : [left, right]];
  });
}

/** A time that is counted from another, or a test on times. */
const TIMING: readonly string[] = ["+", "-", "<", "<=", ">", ">=", "/\\"];

const isTiming = (value: Expr): boolean =>
  value.kind === "op" &&
  TIMING.includes(value.op) &&
  isScalar(typeOf(value)) &&
  !isStatic(value) &&
  !contains(value, ({ kind }) => kind === "comprehension");

function definitionsIn(
  constraint: Expr,
  loops: readonly Qualifier[],
  domains: ReadonlyMap<string, Domain>,
): Definition[] {
  return allConjuncts(constraint).flatMap((conjunct) => {
    const list = loopUnder(conjunct, "and");
    if (list) return definitionsIn(list.body, [...loops, ...list.qualifiers], domains);
    return readingsOf(conjunct).flatMap(([name, value]) => {
      const entry = name && value && isTiming(value) && entryIn(name);
      const declared = entry && !mentions(value, entry.variable) && domains.get(entry.variable);
      if (!declared) return [];
      const wanted = keyDomainsOf(declared);
      const keys = zip(entry.keys, wanted).flatMap(([key, domain]) => {
        const isItsLoop = (loop: Qualifier): boolean =>
          loop.kind === "over" && same(loop.pattern, key) && same(loop.domain, domain);
        return key.kind === "name" && loops.some(isItsLoop) ? { name: key.name, domain } : [];
      });
      const count = new Set(keys.map((key) => key.name)).size;
      const isWhole =
        count > 0 && [entry.keys, wanted, loops].every(({ length }) => length === count);
      return isWhole ? { variable: entry.variable, keys, value } : [];
    });
  });
}

function writtenOut(expr: Expr, definition: Definition, loops: Loops): Expr {
  const entry = entryIn(expr);
  const isDefined =
    entry?.variable === definition.variable &&
    entry.keys.length === definition.keys.length &&
    entry.keys.every(isStatic);
  if (!isDefined)
    return mapWithin(expr, loops, (child, inner) => writtenOut(child, definition, inner));
  const pairs = zip(definition.keys, entry.keys);
  return pairs.reduce(
    (value, [{ domain }, key]) =>
      isWithin(key, domain, loops)
        ? value
        : core("provided", operation("in", [key, domainAsSet(domain)], BOOL), value),
    substitute(definition.value, new Map(pairs.map(([{ name }, key]) => [name, key]))),
  );
}

/** Whether it puts two tasks in order, or counts those that are running. */
function isOnTasks(constraint: Expr): boolean {
  const bounds = boundsIn(constraint);
  return isAboutPairs(bounds) || bounds.ordering > 1;
}

/** The same specification, with the definitions written out in the constraints on tasks. */
export function withDefinitions(spec: Specification): Specification {
  const domains = new Map(statementsOf(spec, "find").map(({ name, domain }) => [name, domain]));
  if (domains.size < 2) return spec;
  const stated = statementsOf(spec, "constraint").flatMap(({ value }) =>
    definitionsIn(value, [], domains),
  );
  if (stated.length === 0) return spec;
  // A flag may test an end, which is defined in turn.
  const isSum = ({ value }: Definition): boolean => isOp(value, "+") || isOp(value, "-");
  const definitions = stated.toSorted((a, b) => Number(isSum(a)) - Number(isSum(b)));
  const restated = (constraint: Expr): Expr => {
    if (isOp(constraint, "/\\")) return { ...constraint, args: constraint.args.map(restated) };
    if (definitionsIn(constraint, [], domains).length > 0) {
      // One `forAll` may hold a definition and its uses.
      const parts = conjunctsIn(constraint);
      const own = parts.length > 1 ? parts.map(restated) : parts;
      const isChanged = own.some((part) => !parts.includes(part));
      return isChanged ? { ...operation("/\\", own, BOOL), span: constraint.span } : constraint;
    }
    const whole = definitions.reduce(
      (expr, each) => (mentions(expr, each.variable) ? writtenOut(expr, each, new Map()) : expr),
      constraint,
    );
    return whole !== constraint && isOnTasks(whole) ? whole : constraint;
  };
  const statements = spec.statements.map((each) =>
    each.kind === "constraint" ? { ...each, value: restated(each.value) } : each,
  );
  return { ...spec, statements };
}
