/**
 * Ties two encodings of one variable, so that they hold the same value. One leads and the other follows.
 *
 * The two layouts are walked together. Collections with the same representation are tied part by part, and
 * others by a channel rule. Where that ties slot k to slot k, the walk goes on inside the slots, and the follower
 * takes its order from the leader in place of breaking that symmetry again. What no rule covers is an equality.
 */
import { component } from "../../algebra/lists.js";
import { and, iff, implies } from "../../algebra/scalars.js";
import { childrenOf, type CollectionLayout, type Layout } from "../../rules/layout.js";
import type { Representation } from "../../rules/rule-set.js";
import { isOp, operation } from "../../syntax/build.js";
import { zip } from "../../syntax/containers.js";
import { contains, mentions, same } from "../../syntax/traverse.js";
import type { Expr, Refined } from "../../syntax/tree.js";
import { entryOf } from "../forms/matrices.js";
import { equal } from "../forms/order.js";
import { variantFields } from "../literals.js";
import { valuesIn } from "../loops/extent.js";
import { all } from "../loops/folds.js";
import { mapItems } from "../loops/walk.js";
import { withName, type Scope } from "../scope.js";
import { applying, bindingsOf, instantiate, seenValue } from "../templates.js";
import { fittingChannels, representationAt, type Fit, type Side } from "./channel-rules.js";
import type { Laid } from "./layouts.js";
import { showChoices } from "./options.js";
import { inUsedSlots, slotLayout } from "./slots.js";
import {
  collectionsIn,
  innerCollections,
  isCanonical,
  traitsOf,
  usesAt,
  type SymmetryUse,
} from "./symmetries.js";

/** The constraint that ties what the leader holds to what the follower does. */
export type Tie = (leading: Expr, following: Expr, scope: Scope) => Expr;

const partOf = (value: Expr, name: string): Expr => bindingsOf(value as Refined).get(name)!;

const flipped =
  (tie: Tie): Tie =>
  (a, b, scope) =>
    tie(b, a, scope);

const asEquals: Tie = (a, b, scope) => equal(seenValue(a, scope), seenValue(b, scope), scope);

/** What a follower still has to meet once it takes these symmetries from its leader. */
const keptConstraints = (
  { structure, symmetry }: Representation,
  taken: readonly SymmetryUse[],
): Expr[] => [
  ...[...structure]
    .filter(([name]) => !taken.some((use) => use.symmetry.replaces === name))
    .map(([, template]) => template.written),
  ...symmetry
    .filter((each) => !taken.some((use) => use.symmetry === each))
    .map((each) => each.break.written),
];

class Planner {
  private readonly symmetries: Map<Layout, readonly SymmetryUse[]>;
  /** The follower, with the symmetries that the ties so far have settled. */
  readonly follower: Laid;

  constructor(
    private readonly leader: Laid,
    follower: Laid,
    private readonly scope: Scope,
  ) {
    this.symmetries = new Map(follower.symmetries);
    this.follower = { ...follower, symmetries: this.symmetries };
  }

  tie(a: Layout, b: Layout): Tie {
    if (a.kind === "collection" && b.kind === "collection") return this.tieCollections(a, b);
    if (a.kind !== b.kind || collectionsIn(a).length === 0) return equal;
    if (a.kind === "matrix" && b.kind === "matrix") {
      if (!same(a.index, b.index)) return equal;
      const tie = this.tie(a.entry, b.entry);
      return (x, y, scope) => {
        const entries = (key: Expr, inner: Scope): Expr =>
          tie(entryOf(x, key, inner)!, entryOf(y, key, inner)!, inner);
        return all(mapItems(valuesIn(a.index, scope), scope, entries), scope);
      };
    }
    const ties = zip(childrenOf(a), childrenOf(b)).map(([x, y]) => this.tie(x, y));
    if (a.kind === "tuple")
      return (x, y, scope) =>
        and(ties.map((tie, at) => tie(component(x, at), component(y, at), scope)));
    // A variant's first child is its tag.
    return (x, y, scope) =>
      and(
        zip(ties.slice(1), zip(variantFields(x), variantFields(y))).flatMap(([tie, [p, q]]) => [
          iff(p.active, q.active),
          implies(p.active, tie(p.value, q.value, { ...scope, posted: false })),
        ]),
      );
  }

  private tieCollections(a: CollectionLayout, b: CollectionLayout): Tie {
    const leading = { laid: this.leader, layout: a };
    const following = { laid: this.follower, layout: b };
    if (a.representation === b.representation && same(a.domain, b.domain)) {
      const taken = usesAt(this.follower, b).filter(({ symmetry }) => !symmetry.blanks);
      if (this.canFollow(following, taken)) return this.partByPart(leading, following, taken);
    }
    for (const fit of fittingChannels(leading, following, this.scope)) {
      const { shares } = fit.rule.data;
      const isShared = ({ symmetry }: SymmetryUse): boolean => symmetry.name === shares;
      const taken = usesAt(this.follower, b).filter(isShared);
      // A follower that has only one order would break a symmetry that is to be left.
      const wouldBreak =
        taken.length === 0 && !usesAt(this.leader, a).filter(isShared).every(isCanonical);
      if (wouldBreak || (fit.rule.with && !this.canFollow(following, taken))) continue;
      const tie = this.byRule(fit, leading, following);
      this.settle(a, b, taken);
      return tie;
    }
    return asEquals;
  }

  /**
   * `before` and `fixed` mean different things for different encodings of the members. So a follower can copy
   * its leader's slots only if nothing else orders them, and what is fixed lies outside the slots in use.
   */
  private canFollow(side: Side, taken: readonly SymmetryUse[]): boolean {
    const representation = representationAt(side);
    const kept = keptConstraints(representation, taken);
    const uses = (op: "before" | "fixed", part: string): boolean =>
      kept.some((each) => contains(each, (expr) => isOp(expr, op) && mentions(expr, part)));
    return [...side.layout.parts].every(
      ([name, part]) =>
        collectionsIn(part).length === 0 ||
        (!uses("before", name) && (!uses("fixed", name) || slotLayout(representation, name, part))),
    );
  }

  private partByPart(leading: Side, following: Side, taken: readonly SymmetryUse[]): Tie {
    const ties = [...leading.layout.parts.keys()].map((name) =>
      this.tieParts(name, leading, following, leading),
    );
    this.settle(leading.layout, following.layout, taken);
    return (a, b, scope) => and(ties.map((tie) => tie(a, b, scope)));
  }

  /** Ties the parts with this name. Where they have optional slots, `user` says which are in use. */
  private tieParts(name: string, leading: Side, following: Side, user: Side): Tie {
    const representation = representationAt(user);
    const a = leading.layout.parts.get(name)!;
    const b = following.layout.parts.get(name)!;
    const slots = [a, b].flatMap((part) => slotLayout(representation, name, part) ?? []);
    const tie = this.tie(slots[0] ?? a, slots[1] ?? b);
    if (slots.length === 0) return (x, y, scope) => tie(partOf(x, name), partOf(y, name), scope);
    return (x, y, scope) =>
      inUsedSlots(
        representation,
        name,
        (user === leading ? x : y) as Refined,
        scope,
        (read, inner) => {
          const slotOf = (value: Expr): Expr =>
            scope.rewriter.refine(read, withName(inner, name, { value: partOf(value, name) }));
          return tie(slotOf(x), slotOf(y), inner);
        },
      );
  }

  private byRule({ rule, self, bindings }: Fit, leading: Side, following: Side): Tie {
    const { slots } = rule.data;
    const inSlots = slots ? [this.tieParts(slots, leading, following, self)] : [];
    const stated: Tie = (own, other, scope) => {
      const bound = bindings(own, other, scope);
      const inner = { ...scope, conditions: undefined, posted: false };
      return and(rule.ties.map((each) => instantiate(each, bound, rule.domains, inner)));
    };
    const ties = [self === leading ? stated : flipped(stated), ...inSlots];
    return (a, b, scope) =>
      applying(rule, operation("=", [a, b]), scope, () => and(ties.map((tie) => tie(a, b, scope))));
  }

  /** Records that the ties fix these symmetries of the follower. Those inside its slots are settled already. */
  private settle(a: CollectionLayout, b: CollectionLayout, taken: readonly SymmetryUse[]): void {
    const isInOrder =
      usesAt(this.leader, a).every((use) => use.symmetry.blanks || isCanonical(use)) &&
      this.orderAlike(a, b);
    const treatment = isInOrder ? "inherited" : "borrowed";
    const uses = usesAt(this.follower, b);
    this.symmetries.set(
      b,
      uses.map((use) => (taken.includes(use) ? { ...use, treatment } : use)),
    );
  }

  /** Whether `before` puts the members of the two collections in the same order. */
  private orderAlike(a: CollectionLayout, b: CollectionLayout): boolean {
    const inside = (laid: Laid, layout: CollectionLayout) =>
      innerCollections(layout).map((each) => ({
        ...traitsOf(laid, each),
        domain: each.domain,
        shape: showChoices([laid.chosen.get(each)!]),
      }));
    const leading = inside(this.leader, a);
    const following = inside(this.follower, b);
    if ([...leading, ...following].every(({ ordered }) => ordered)) return true;
    return (
      leading.length === following.length &&
      zip(leading, following).every(
        ([x, y]) => x.unique && y.unique && x.shape === y.shape && same(x.domain, y.domain),
      )
    );
  }
}

/** The tie between two layouts of one variable, and the follower's with the symmetries that this settles. */
export function planChannel(leader: Laid, follower: Laid, scope: Scope): { tie: Tie; laid: Laid } {
  const planner = new Planner(leader, follower, scope);
  return { tie: planner.tie(leader.layout, follower.layout), laid: planner.follower };
}
