/** Where a term has a value, and where a value lies in a domain, as formulas in normal form. */
import { alike, canonicalDomain } from "../../algebra/canonical.js";
import { endsOfInterval } from "../../algebra/ranges.js";
import { component, core } from "../../check/expressions.js";
import {
  attributeOf,
  domainAsSet,
  integer,
  isCollectionDomain,
  isOp,
  operation,
  TRUE,
  typeOf,
} from "../../syntax/build.js";
import { onlyOf } from "../../syntax/containers.js";
import { mapChildren } from "../../syntax/traverse.js";
import type { Comprehension, Domain, Expr, Operation } from "../../syntax/tree.js";
import { BOOL } from "../../syntax/types.js";
import { appliedName } from "../patterns/loop-pattern.js";
import { allOf, anyOf, atMostZero, negated } from "./formulas.js";
import { added, opposite, type Sum } from "./inequalities.js";
import { opened, someOf } from "./loops.js";
import { formula, inTurn } from "./normal.js";
import { domainOf, proves, spend, type Setting } from "./setting.js";
import { linear, plainValue } from "./terms.js";

/** These have a value wherever their operands do. */
const TOTAL: ReadonlySet<string> = new Set([
  ...["+", "-", "*", "negate", "toInt", "size", "sum", "product", "tuple", "freq", "concat"],
  ...["toSet", "toMSet", "toRelation", "toSequence", "range", "defined", "preImage", "imageSet"],
  ...["intersect", "parts", "participants"],
]);

const unknown = (expr: Expr): Expr => operation("isDefined", [expr], BOOL);

function decided(sum: Sum, setting: Setting): Expr {
  if (proves(sum, setting)) return TRUE;
  return proves(opposite(sum), setting) ? negated(TRUE) : atMostZero(sum);
}

/** That a value, which is defined, lies in a domain. */
export function within(value: Expr, domain: Domain, setting: Setting): Expr {
  const plain = plainValue(value, setting);
  const declared = domainOf(plain, setting);
  if (domain.kind === "bool" || (declared && canonicalDomain(declared) === canonicalDomain(domain)))
    return TRUE;
  if (domain.kind === "tuple")
    return allOf(domain.items.map((item, at) => within(component(plain, at + 1), item, setting)));
  if (domain.kind !== "int" || domain.ranges?.some(({ kind }) => kind === "members"))
    return operation("in", [plain, domainAsSet(domain)], BOOL);
  const atMost = (a: Expr | undefined, b: Expr | undefined): Expr =>
    a && b ? decided(added(linear(a, setting), linear(b, setting), -1), setting) : TRUE;
  return anyOf(
    (domain.ranges ?? [{ kind: "interval" }]).map((range) => {
      const low = range.kind === "interval" ? range.low : range.value;
      const high = range.kind === "interval" ? range.high : range.value;
      return allOf([atMost(low, plain), atMost(plain, high)]);
    }),
  );
}

function itemsDefined(list: Comprehension, setting: Setting): Expr {
  const inside = list.index ? undefined : opened(list, "counts", setting);
  if (!inside) return unknown(list);
  const lacking = negated(definedness(inside.body, inside.setting));
  return negated(someOf(inside.loops, allOf([inside.test, lacking]), setting));
}

/** That a function or sequence, which is defined, has a result for an argument, which is too. */
export function hasResult(target: Expr, argument: Expr, setting: Setting): Expr {
  if (typeOf(target).kind === "sequence") {
    const positions = [{ kind: "interval", low: integer(1), high: core("size", target) }] as const;
    return within(argument, { kind: "int", ranges: positions }, setting);
  }
  const domain = domainOf(target, setting);
  if (domain && isCollectionDomain(domain) && attributeOf(domain, "total"))
    return within(argument, domain.items[0], setting);
  return operation("in", [plainValue(argument, setting), core("defined", target)], BOOL);
}

/** What else an operation needs, once its operands are defined. */
function ownCondition(expr: Operation, setting: Setting): Expr {
  const [first = expr, second = expr] = expr.args;
  const { kind } = typeOf(first);
  if (TOTAL.has(expr.op)) return TRUE;
  switch (expr.op) {
    case "apply":
      return kind === "function" || kind === "sequence"
        ? hasResult(first, second, setting)
        : unknown(expr);
    case "index": {
      if (kind === "tuple") return TRUE;
      const domain = domainOf(first, setting);
      const isKnown = domain?.kind === "matrix" && !domain.indefinite;
      return isKnown ? within(second, domain.items[0], setting) : unknown(expr);
    }
    case "/":
    case "%":
      return anyOf(
        [-1, 1].map((sign) =>
          decided(opposite(linear(core("*", integer(sign), second), setting)), setting),
        ),
      );
    case "min":
    case "max": {
      const ends = first.kind === "domain" && endsOfInterval(first.domain);
      return ends
        ? decided(added(linear(ends.low, setting), linear(ends.high, setting), -1), setting)
        : formula(core("<", integer(0), core("size", first)), setting);
    }
    case "provided":
      return formula(first, setting);
    case "union":
      return kind === "function" ? unknown(expr) : TRUE;
    case "collect":
      // Only a projection is written so, and it has no repeats.
      return typeOf(expr).kind === "relation" ? TRUE : unknown(expr);
    case "sameIndex": {
      const loop = second.kind === "comprehension" ? onlyOf(second.qualifiers) : undefined;
      return loop?.kind === "from" && alike(loop.source, first) ? TRUE : unknown(expr);
    }
    default:
      return unknown(expr);
  }
}

export function allDefined(exprs: readonly Expr[], setting: Setting): Expr {
  return allOf(exprs.map((each) => definedness(each, setting)));
}

export function definedness(expr: Expr, setting: Setting): Expr {
  const { mayLackValue } = setting;
  if (!mayLackValue || typeOf(expr).kind === "bool") return TRUE;
  switch (expr.kind) {
    case "int":
    case "bool":
    case "refined":
      return TRUE;
    case "name":
      return mayLackValue(expr.name) ? unknown(expr) : TRUE;
    case "matrix":
      return expr.index ? unknown(expr) : allDefined(expr.items, setting);
    case "domain": {
      const ends: Expr[] = [];
      mapChildren(expr, (end) => (ends.push(end), end));
      return allDefined(ends, setting);
    }
    case "comprehension":
      return itemsDefined(expr, setting);
    case "op": {
      spend(setting);
      if (isOp(expr, "catchUndef")) return anyOf(expr.args.map((arg) => definedness(arg, setting)));
      if (appliedName(expr)) return TRUE;
      return inTurn(allDefined(expr.args, setting), setting, (inner) => ownCondition(expr, inner));
    }
  }
}
