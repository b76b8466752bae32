/**
 * A streamliner's `assume`, written out for one variable as plain Essence. What a model adds is read
 * back from that text, so it is exactly what the user is shown, and can paste into the specification.
 */
import { endsOfInterval } from "../algebra/ranges.js";
import { isOp, reference, typeOf } from "../syntax/build.js";
import { onlyOf } from "../syntax/containers.js";
import { asWritten } from "../syntax/print/written.js";
import { boundNames, mapChildren, mapDomain, mapQualifier, visit } from "../syntax/traverse.js";
import type { Domain, Expr, Qualifier } from "../syntax/tree.js";
import type { StreamlinerRule } from "./rule-set.js";
import type { Bindings } from "./templates.js";

/** In a rule that lifts, `?holds(x)` stands for any streamliner of `x`. */
export const HOLDS = "?holds";

/** A constraint on any expression. Its loop variables are named unlike those in `taken`. */
export type Assumption = (self: Expr, taken: ReadonlySet<string>) => Expr;

/** A new name for each loop variable. */
function renamings(written: Expr, taken: Set<string>): Map<string, Expr> {
  const names = new Map<string, Expr>();
  visit(written, (each) => {
    const bound = each.kind === "comprehension" ? each.qualifiers.flatMap(boundNames) : [];
    for (const { name } of bound) {
      if (names.has(name)) continue;
      let free = name;
      for (let count = 2; taken.has(free); count++) free = name + count;
      taken.add(free);
      names.set(name, reference(free));
    }
  });
  return names;
}

/** `bindings` are those of the rule's `for`. `inner` is what a rule that lifts is to lift. */
export function assumptionOf(
  { assume, domains }: StreamlinerRule,
  bindings: Bindings,
  inner?: Assumption,
): Assumption {
  const domainNamed = (name: string): Domain | undefined => {
    const bound = domains.has(name) ? bindings.get(name) : undefined;
    return bound?.kind === "domain" ? bound.domain : undefined;
  };

  /** `max(?T)` reads better as `n` than as `max(int(1..n))`. */
  const endOf = (expr: Expr): Expr | undefined => {
    if (!isOp(expr, "min") && !isOp(expr, "max")) return undefined;
    const operand = onlyOf(expr.args);
    const domain = operand?.kind === "name" ? domainNamed(operand.name) : undefined;
    const ends = domain && typeOf(domain).kind === "int" ? endsOfInterval(domain) : undefined;
    return expr.op === "min" ? ends?.low : ends?.high;
  };

  return (self, outer) => {
    const taken = new Set(outer);
    const loopVariables = renamings(assume.written, taken);

    const withDomains = (domain: Domain): Domain => {
      const bound = domain.kind === "named" && domainNamed(domain.name);
      if (bound) return asWritten(bound);
      if (!("items" in domain)) return domain;
      return Object.assign({}, domain, { items: domain.items.map(withDomains) });
    };
    const fillQualifier = (written: Qualifier): Qualifier => {
      const qualifier = mapQualifier(written, fill);
      if (qualifier.kind === "if") return qualifier;
      if (qualifier.kind !== "binder") return { ...qualifier, pattern: fill(qualifier.pattern) };
      const domain = qualifier.domain && withDomains(qualifier.domain);
      return { ...qualifier, patterns: qualifier.patterns.map(fill), domain };
    };
    const fillName = (name: string): Expr | undefined => {
      const domain = domainNamed(name);
      if (domain) return { kind: "domain", domain: asWritten(domain) };
      return name === "?self" ? self : (loopVariables.get(name) ?? bindings.get(name));
    };
    const fill = (expr: Expr): Expr => {
      if (expr.kind === "name") return fillName(expr.name) ?? expr;
      if (expr.kind === "domain")
        return { ...expr, domain: withDomains(mapDomain(expr.domain, fill)) };
      if (expr.kind === "comprehension")
        return { ...expr, qualifiers: expr.qualifiers.map(fillQualifier), body: fill(expr.body) };
      const [head, operand] = isOp(expr, "apply") ? expr.args : [];
      if (inner && operand && head?.kind === "name" && head.name === HOLDS)
        return inner(fill(operand), taken);
      return endOf(expr) ?? mapChildren(expr, fill);
    };
    return fill(assume.written);
  };
}
