/** The ranges of integer domains. */
import type { Domain, Expr, Range } from "../syntax/tree.js";

export type Side = "low" | "high";

export const endOf = (range: Range, side: Side): Expr | undefined =>
  range.kind === "interval" ? range[side] : range.kind === "single" ? range.value : undefined;

/** The ends of a domain's ranges on one side, if all have one. */
export function endsOf(domain: Domain | undefined, side: Side): Expr[] | undefined {
  const ends =
    domain?.kind === "int" ? domain.ranges?.map((range) => endOf(range, side)) : undefined;
  return ends?.length && ends.every((end) => end !== undefined) ? ends : undefined;
}

/** The ends of a domain that is one range. */
export function endsOfInterval(domain: Domain): { low: Expr; high: Expr } | undefined {
  const [range, ...others] = (domain.kind === "int" && domain.ranges) || [];
  if (!range || others.length > 0 || range.kind === "members") return undefined;
  const [low, high] =
    range.kind === "single" ? [range.value, range.value] : [range.low, range.high];
  return low && high && { low, high };
}

export const scalarDomains = (index: Domain): Domain[] =>
  index.kind === "tuple" ? index.items.flatMap(scalarDomains) : [index];
