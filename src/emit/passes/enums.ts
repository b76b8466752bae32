/** Writes an enum's members by name, wherever a number stands beside something of that enum. */
import { dimensionsOf, domainOfLeaf, type Facts } from "../../algebra/facts.js";
import { entering } from "../../algebra/lists.js";
import { isOp } from "../../syntax/build.js";
import { mapChildren, mapDomain, mapQualifier } from "../../syntax/traverse.js";
import type { Domain, Expr } from "../../syntax/tree.js";

type Members = readonly string[] | undefined;

const COMPARISONS = ["=", "!=", "<", "<=", ">", ">="];

const membersOf = (domain: Domain | undefined): Members =>
  domain?.kind === "int" ? domain.members : undefined;

/** The number, or each number of the list, with its member's name. */
function named(expr: Expr, members: Members): Expr {
  if (!members) return expr;
  if (expr.kind === "matrix")
    return { ...expr, items: expr.items.map((item) => named(item, members)) };
  return expr.kind === "int" ? { ...expr, label: members[Number(expr.value) - 1] } : expr;
}

export function withMemberNames(expr: Expr, facts: Facts): Expr {
  if (expr.kind === "comprehension") {
    const qualifiers = expr.qualifiers.map((qualifier) => {
      const result = mapQualifier(qualifier, (each) => withMemberNames(each, facts));
      facts = entering(facts, qualifier);
      return result;
    });
    return { ...expr, qualifiers, body: withMemberNames(expr.body, facts) };
  }
  const each = mapChildren(expr, (child) => withMemberNames(child, facts));
  if (each.kind !== "op") return each;
  const heldBy = (leaf: Expr | undefined): Members => leaf && membersOf(domainOfLeaf(leaf, facts));
  const [first, second] = each.args;
  if (COMPARISONS.includes(each.op))
    return { ...each, args: each.args.map((arg) => named(arg, heldBy(first) ?? heldBy(second))) };
  if (isOp(each, "index")) {
    const indices = [undefined, ...dimensionsOf(each.args[0], facts)];
    return { ...each, args: each.args.map((arg, at) => named(arg, membersOf(indices[at]))) };
  }
  // A global on a row and a list of rows pairs their entries.
  if (
    !each.global ||
    each.args.length !== 2 ||
    first?.kind !== "matrix" ||
    second?.kind !== "matrix"
  )
    return each;
  const namedRow = (row: Expr): Expr =>
    row.kind === "matrix"
      ? { ...row, items: row.items.map((item, at) => named(item, heldBy(first.items[at]))) }
      : row;
  return { ...each, args: [first, { ...second, items: second.items.map(namedRow) }] };
}

export function domainWithMemberNames(domain: Domain): Domain {
  if (domain.kind !== "matrix") return mapDomain(domain, (end) => named(end, membersOf(domain)));
  return {
    ...domain,
    items: [domainWithMemberNames(domain.items[0]), domainWithMemberNames(domain.items[1])],
  };
}

/** A constant of this domain. */
export const valueWithMemberNames = (value: Expr, domain: Domain): Expr =>
  domain.kind === "matrix"
    ? valueWithMemberNames(value, domain.items[1])
    : named(value, membersOf(domain));
