/** Finds the channel rules that fit two collections. */
import { OTHER, primed } from "../../rules/format.js";
import { guardHolds } from "../../rules/guards.js";
import type { CollectionLayout } from "../../rules/layout.js";
import type { ChannelRule, Representation } from "../../rules/rule-set.js";
import type { Bindings } from "../../rules/templates.js";
import { fail } from "../../syntax/diagnostic.js";
import { same } from "../../syntax/traverse.js";
import type { Expr, Refined } from "../../syntax/tree.js";
import { matchRefined } from "../forms/attributes.js";
import type { Scope } from "../scope.js";
import { bindingsOf, seenValue, situationOf } from "../templates.js";
import { valueOfLayout, type Laid } from "./layouts.js";

/** One collection in an encoding. */
export interface Side {
  readonly laid: Laid;
  readonly layout: CollectionLayout;
}

export interface Fit {
  readonly rule: ChannelRule;
  /** The side that is the rule's `?self`. */
  readonly self: Side;
  /** What the rule's names stand for, given what the two sides hold. */
  readonly bindings: (own: Expr, other: Expr, scope: Scope) => Bindings;
}

export const representationAt = ({ laid, layout }: Side): Representation =>
  laid.chosen.get(layout)!.candidate.representation;

/** What the rule's pattern binds, if the two sides are within what the rule was verified for. */
function matchOf(rule: ChannelRule, self: Side, other: Side, scope: Scope): Bindings | undefined {
  if (rule.owner && rule.owner !== representationAt(self)) return undefined;
  if (rule.with) {
    const fits =
      rule.with === representationAt(other).name && same(self.layout.domain, other.layout.domain);
    const { slots } = rule.data;
    if (fits && slots && !other.layout.parts.has(slots))
      fail(`${rule.with} has no part '${slots}'`, rule.span);
    return fits ? self.layout.bindings : undefined;
  }
  const own = matchRefined(rule.pattern, self.layout.domain, scope)?.bindings;
  const others = matchRefined(rule.pattern, other.layout.domain, scope)?.bindings;
  return own && others && [...own].every(([name, bound]) => same(bound, others.get(name)))
    ? own
    : undefined;
}

function fitOf(rule: ChannelRule, self: Side, other: Side, scope: Scope): Fit[] {
  const matched = matchOf(rule, self, other, scope);
  if (!matched) return [];
  const bindings: Fit["bindings"] = (own, held, inner) => {
    const bound = new Map(rule.owner ? bindingsOf(own as Refined) : matched);
    const theirs = bindingsOf(held as Refined);
    for (const part of rule.with ? other.layout.parts.keys() : [])
      bound.set(primed(part), theirs.get(part)!);
    return bound.set("?self", seenValue(own, inner)).set(OTHER, seenValue(held, inner));
  };
  // A guard does not look at the indices that pick a collection out from its fellows.
  const sample = ({ laid, layout }: Side): Expr => valueOfLayout({ ...laid, layout }, scope);
  const guard = rule.guard();
  const holds =
    !guard ||
    guardHolds(
      guard,
      situationOf(bindings(sample(self), sample(other), scope), rule.domains, scope),
    );
  return holds ? [{ rule, self, bindings }] : [];
}

/** In the order tried. Either side may be a rule's `?self`. */
export function* fittingChannels(leading: Side, following: Side, scope: Scope): Generator<Fit> {
  for (const rule of scope.session.rules.channels(leading.layout.domain.kind)) {
    yield* fitOf(rule, leading, following, scope);
    yield* fitOf(rule, following, leading, scope);
  }
}
