/** What is known at one place in a constraint: the declared domains, the loops around it, and their conditions. */
import { canonical } from "../../algebra/canonical.js";
import { endsOfInterval } from "../../algebra/ranges.js";
import { attributeOf, isCollectionDomain, isOp, tupleDomain, typeOf } from "../../syntax/build.js";
import type { Domain, Expr } from "../../syntax/tree.js";
import { compound } from "../../syntax/types.js";
import type { RuleSet } from "../rule-set.js";
import { comparedSum, operandsOf, type Loop } from "./formulas.js";
import {
  added,
  areContradictory,
  atomSum,
  connected,
  opposite,
  scaled,
  shifted,
  sumOf,
  TooHard,
  type Sum,
} from "./inequalities.js";

export interface Setting {
  readonly rules: RuleSet;
  /** The domain of a declared name. */
  readonly declared: (name: string) => Domain | undefined;
  /** Whether a declared name may have no value, as a letting may. Absent in Essence′, where all terms have one. */
  readonly mayLackValue?: (name: string) => boolean;
  /** The domains of the enclosing loops' variables, where they are known. */
  readonly variables: ReadonlyMap<string, Domain>;
  /** Sums that are at most 0 in every solution. */
  readonly given: readonly Sum[];
  /** What the enclosing conditions say: formulas by their canonical texts, and sums that are at most 0. */
  readonly truths: ReadonlySet<string>;
  readonly rows: readonly Sum[];
  /** The steps that are left for the present question. */
  readonly effort: { left: number };
}

/** The largest specification of the benchmarks takes a fifth of this. */
const EFFORT = 6000;

export const settingOf = (
  known: Pick<Setting, "rules" | "declared" | "mayLackValue" | "given">,
): Setting => ({
  ...known,
  variables: new Map(),
  truths: new Set(),
  rows: [],
  effort: { left: EFFORT },
});

/** The answer to a question, which has an effort of its own. Nothing if that is not enough. */
export function attempt<T>(
  setting: Setting,
  answer: (setting: Setting) => T,
  left = EFFORT,
): T | undefined {
  try {
    return answer({ ...setting, effort: { left } });
  } catch (error) {
    if (error instanceof TooHard) return undefined;
    throw error;
  }
}

export function spend({ effort }: Setting, steps = 1): void {
  effort.left -= steps;
  if (effort.left < 0) throw new TooHard();
}

/** The sums that a formula says outright are at most 0. */
export const rowsOf = (formula: Expr): Sum[] =>
  operandsOf("/\\", formula).flatMap((each) => {
    const zero = comparedSum(each, "=");
    return zero ? [zero, scaled(zero, -1)] : (comparedSum(each, "<=") ?? []);
  });

export function assuming(setting: Setting, formula: Expr): Setting {
  if (formula.kind === "bool") return setting;
  const truths = new Set([...setting.truths, ...operandsOf("/\\", formula).map(canonical)]);
  return { ...setting, truths, rows: [...setting.rows, ...rowsOf(formula)] };
}

export const withoutConditions = (setting: Setting): Setting => ({
  ...setting,
  truths: new Set(),
  rows: [],
});

export function entering(setting: Setting, loop: Loop): Setting {
  const domain = loop.kind === "over" ? loop.domain : memberDomainOf(loop.source, setting);
  if (!domain) return setting;
  return { ...setting, variables: new Map(setting.variables).set(loop.pattern.name, domain) };
}

const setOf = (item: Domain): Domain => ({
  kind: "set",
  attributes: [],
  items: [item],
  type: compound("set", typeOf(item)),
});

/** A domain that the value lies in, wherever it is defined. */
export function domainOf(expr: Expr, setting: Setting): Domain | undefined {
  if (expr.kind === "name") return setting.variables.get(expr.name) ?? setting.declared(expr.name);
  if (isOp(expr, "tuple")) {
    const items = expr.args.flatMap((arg) => domainOf(arg, setting) ?? []);
    return items.length === expr.args.length ? tupleDomain(items) : undefined;
  }
  const [first, ...others] = expr.kind === "op" ? expr.args : [];
  if (expr.kind !== "op" || !first) return undefined;
  const whole = domainOf(expr.op === "party" ? (others[0] ?? first) : first, setting);
  const [item, result] = whole && "items" in whole ? whole.items : [];
  if (!whole || !item) return undefined;
  switch (expr.op) {
    case "index":
      return others.reduce<Domain | undefined>((domain, index) => {
        if (domain?.kind === "matrix") return domain.items[1];
        return domain?.kind === "tuple" && index.kind === "int"
          ? domain.items[Number(index.value) - 1]
          : undefined;
      }, whole);
    case "apply":
      return whole.kind === "sequence" ? item : result;
    case "defined":
      return whole.kind === "function" ? setOf(item) : undefined;
    case "party":
    case "participants":
      return setOf(item);
    case "parts":
      return setOf(setOf(item));
    default:
      return undefined;
  }
}

export function memberDomainOf(collection: Expr, setting: Setting): Domain | undefined {
  const domain = domainOf(collection, setting);
  const holdsItems =
    domain?.kind === "set" || domain?.kind === "mset" || domain?.kind === "relation";
  return holdsItems ? domain.items[0] : undefined;
}

/** `high - low + 1`, which is the size of a range unless it is negative. */
export function lengthOf(domain: Domain): Sum | undefined {
  const ends = endsOfInterval(domain);
  return ends && shifted(added(sumOf(ends.high), sumOf(ends.low), -1), 1);
}

/** Whether it is a number of members, or a sum of those. */
function isNatural(atom: Expr): boolean {
  const list = isOp(atom, "sum") ? atom.args[0] : undefined;
  if (list?.kind === "comprehension") return isNatural(list.body);
  if (atom.kind === "int") return atom.value >= 0;
  return isOp(atom, "size") || isOp(atom, "toInt") || isOp(atom, "freq");
}

/** Sums that are at most 0 whatever the atom's operands are. */
export function plainBoundsOf(atom: Expr): Sum[] {
  const self = atomSum(atom);
  const operand = isOp(atom, "size") ? atom.args[0] : undefined;
  const length = operand?.kind === "domain" && lengthOf(operand.domain);
  return [
    ...(isNatural(atom) ? [scaled(self, -1)] : []),
    ...(isOp(atom, "toInt") ? [shifted(self, -1)] : []),
    ...(length ? [added(length, self, -1)] : []),
  ];
}

/** Sums that are at most 0 wherever the atom is defined. */
export function boundsOf(atom: Expr, setting: Setting): Sum[] {
  const self = atomSum(atom);
  const rows = plainBoundsOf(atom);
  const limit = (low: Expr | undefined, high: Expr | undefined): void => {
    if (low) rows.push(added(sumOf(low), self, -1));
    if (high) rows.push(added(self, sumOf(high), -1));
  };
  const domain = domainOf(isOp(atom, "size") ? atom.args[0] : atom, setting);
  if (domain && isOp(atom, "size") && isCollectionDomain(domain)) {
    const amount = (name: string) => attributeOf(domain, name)?.value;
    limit(amount("size") ?? amount("minSize"), amount("size") ?? amount("maxSize"));
    const length =
      domain.kind === "sequence" && attributeOf(domain, "injective") && lengthOf(domain.items[0]);
    if (length && proves(scaled(length, -1), withoutConditions(setting)))
      rows.push(added(self, length, -1));
  } else if (domain?.kind === "int" && !isOp(atom, "size") && domain.ranges?.length === 1) {
    const [range] = domain.ranges;
    if (range?.kind === "interval") limit(range.low, range.high);
  }
  return rows;
}

/** Whether the sum, whose atoms are defined, is at most 0. A failure to prove means nothing. */
export function proves(sum: Sum, setting: Setting): boolean {
  if (sum.terms.size === 0) return sum.constant <= 0;
  spend(setting);
  const known = [...setting.given, ...setting.rows];
  return areContradictory(connected(opposite(sum), known, (atom) => boundsOf(atom, setting)));
}
