/** The constraints that make a layout's leaves encode a value of its domain, and only in one way. */
import { component } from "../../algebra/lists.js";
import { endsOfInterval } from "../../algebra/ranges.js";
import { and, compareInts, implies, not, ZERO } from "../../algebra/scalars.js";
import type { CollectionLayout, Layout } from "../../rules/layout.js";
import { factsOf } from "../../syntax/attributes.js";
import { same } from "../../syntax/traverse.js";
import type { Expr, Refined } from "../../syntax/tree.js";
import { attributeHolds } from "../forms/attributes.js";
import { inDomain } from "../forms/membership.js";
import { variantFields } from "../literals.js";
import { isNonEmpty } from "../loops/extent.js";
import { all } from "../loops/folds.js";
import { mapItems } from "../loops/walk.js";
import type { Scope } from "../scope.js";
import { bindingsOf, instantiateFor } from "../templates.js";
import { isFixed } from "./blanks.js";
import type { Laid } from "./layouts.js";
import { inUsedSlots, slotLayout } from "./slots.js";
import { movedBy, traitsOf, usesAt, type Moved, type Treatment } from "./symmetries.js";

export interface Obligation {
  /** The representation that asks for it. */
  readonly representation: string;
  /** The name of a structural constraint, or what the symmetry is. */
  readonly about: string;
  /** The structural constraint only chooses one of a value's encodings. */
  readonly isCanonical?: boolean;
  /** Absent for a structural constraint. */
  readonly symmetry?: {
    readonly name: string;
    readonly treatment: Treatment;
    readonly moves: readonly Moved[];
    /** The constraint that breaks it, as its rule file states it. */
    readonly written: string;
    readonly blanks: boolean;
  };
  /** Absent for a symmetry that has no constraint of its own. */
  readonly state?: (value: Expr, scope: Scope) => Expr;
}

type Lift = (state: NonNullable<Obligation["state"]>) => Obligation["state"];

const lifted = (obligations: readonly Obligation[], lift: Lift): Obligation[] =>
  obligations.map((each) => ({ ...each, state: each.state && lift(each.state) }));

export function obligationsOf(
  laid: Laid,
  layout: Layout = laid.layout,
  owner = "domain",
): Obligation[] {
  const inner = (part: Layout): Obligation[] => obligationsOf(laid, part, owner);
  switch (layout.kind) {
    case "constant":
      return [];
    case "leaf": {
      let declared = laid.declared.get(layout)!;
      while (declared.kind === "matrix") declared = declared.items[1];
      if (same(declared, layout.domain)) return [];
      // A range is declared with another value only where it would have none.
      const state = (value: Expr, scope: Scope): Expr =>
        endsOfInterval(layout.domain)
          ? isNonEmpty(layout.domain, scope)
          : inDomain(value, layout.domain, scope);
      return [{ representation: owner, about: "values in use are in range", state }];
    }
    case "tuple":
      return layout.items.flatMap((item, at) =>
        lifted(inner(item), (state) => (value, scope) => state(component(value, at), scope)),
      );
    case "matrix":
      return lifted(
        inner(layout.entry),
        (state) => (value, scope) => all(mapItems(value, scope, state), scope),
      );
    case "variant": {
      const unused = (value: Expr, scope: Scope): Expr =>
        and(
          variantFields(value).map((field) =>
            implies(not(field.active), isFixed(field.value, scope)),
          ),
        );
      const active = layout.items.flatMap((item, at) =>
        lifted(inner(item), (state) => (value, scope) => {
          const field = variantFields(value)[at]!;
          return implies(field.active, state(field.value, { ...scope, posted: false }));
        }),
      );
      return [
        {
          representation: "variant",
          about: "inactive fields are fixed",
          state: unused,
        },
        ...active,
      ];
    }
    case "collection":
      return collectionObligations(laid, layout);
  }
}

function collectionObligations(laid: Laid, layout: CollectionLayout): Obligation[] {
  const { representation, remaining, domain } = laid.chosen.get(layout)!.candidate;
  const { role } = laid.purpose;
  const own = (about: string, state: Obligation["state"]): Obligation => ({
    representation: representation.name,
    about,
    state,
  });
  const uses = usesAt(laid, layout);
  // Encodings that differ need not be members that differ, unless each member has only one.
  const isArranged = role === "given" || traitsOf(laid, layout).arranged;
  const replaced = uses
    .filter(({ treatment }) => (treatment === "broken" ? isArranged : treatment !== "left"))
    .map(({ symmetry }) => symmetry.replaces);
  const structure = [...representation.structure]
    .filter(([name]) => !replaced.includes(name))
    .map(([name, template]) => ({
      ...own(name, (value, scope) => instantiateFor(template, value as Refined, scope)),
      isCanonical: representation.data.canonical?.includes(name),
    }));
  const attributes = remaining.map((attribute) =>
    own(attribute.name, (value, scope) => attributeHolds(value, domain, attribute, scope)),
  );
  // A declaration with a negative size is an input error. Under a quantifier it has no values.
  const sizes = domain.attributes.flatMap(({ name, value }) =>
    value && role === "quantified" && factsOf(name).needsNatural
      ? own(name, (_, scope) => compareInts(">=", value, ZERO, scope))
      : [],
  );
  const symmetries = uses.map(({ symmetry, name, treatment }): Obligation => {
    const state: Obligation["state"] = (value, scope) =>
      instantiateFor(symmetry.break, value as Refined, scope);
    const written = symmetry.break.snippet.text.replace(/\s+/g, " ");
    return {
      ...own(symmetry.about, treatment === "broken" ? state : undefined),
      symmetry: {
        name,
        treatment,
        moves: movedBy(symmetry, laid, layout),
        written,
        blanks: symmetry.blanks,
      },
    };
  });

  const nested = [...layout.parts].flatMap(([name, part]) => {
    const slot = slotLayout(representation, name, part);
    return lifted(
      obligationsOf(laid, slot ?? part, representation.name),
      (state) => (value, scope) => {
        if (!slot) return state(bindingsOf(value as Refined).get(name)!, scope);
        return inUsedSlots(representation, name, value as Refined, scope, (read, inner) =>
          state(scope.rewriter.refine(read, inner), inner),
        );
      },
    );
  });
  return [...sizes, ...structure, ...attributes, ...symmetries, ...nested];
}
