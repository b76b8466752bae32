/** Lays a domain out in Essence′ variables, and gives the normal form of the value that they hold. */
import { assuming } from "../../algebra/facts.js";
import { endsOfInterval, scalarDomains } from "../../algebra/ranges.js";
import { compareInts, extreme, isTrue, ONE, ZERO } from "../../algebra/scalars.js";
import { isFinite } from "../../check/finiteness.js";
import { NEW } from "../../rules/format.js";
import { isRagged, type Layout, type Leaf } from "../../rules/layout.js";
import { optionalEntries } from "../../rules/optional-slots.js";
import {
  BOOL_DOMAIN,
  displayName,
  freshVariable,
  integer,
  interval,
  isCollectionDomain,
  matrixDomain,
  tupleOf,
  typeOf,
} from "../../syntax/build.js";
import { same } from "../../syntax/traverse.js";
import type { Domain, Expr, Refined } from "../../syntax/tree.js";
import { INT, withFields } from "../../syntax/types.js";
import { leafEntry, partialTable, scalarsOf, table } from "../forms/matrices.js";
import { variantOf } from "../literals.js";
import { isNonEmpty } from "../loops/extent.js";
import type { Scope } from "../scope.js";
import { lowest } from "./blanks.js";
import { showChoices, type Choice } from "./options.js";
import { traitsOf, type SymmetryUse } from "./symmetries.js";

/** What a layout is for. A given's symmetry is broken by its encoding. */
export interface Purpose {
  readonly name: string;
  readonly role: "given" | "find" | "quantified";
  /** Whether to break the symmetry with this name. */
  readonly breaks: (symmetry: string) => boolean;
}

/** A layout, with what refinement needs beyond encoding and decoding. */
export interface Laid {
  readonly layout: Layout;
  readonly purpose: Purpose;
  /** The Essence′ domain of each leaf. */
  readonly declared: ReadonlyMap<Leaf, Domain>;
  readonly chosen: ReadonlyMap<Layout, Choice>;
  readonly symmetries: ReadonlyMap<Layout, readonly SymmetryUse[]>;
  /** How many dimensions of a collection's leaves are those of the matrices around it. */
  readonly depths: ReadonlyMap<Layout, number>;
}

/** An unused slot has to hold something, even where the domain is empty. */
function inhabited(domain: Domain, scope: Scope): Domain {
  if (domain.kind !== "int") return domain;
  if (!domain.ranges || !isFinite(domain))
    return domain.ranges?.length === 1 ? domain : { kind: "int", type: INT };
  if (isTrue(isNonEmpty(domain, scope))) return domain;
  const ends = endsOfInterval(domain);
  if (ends) return interval(ends.low, extreme("max", [ends.low, ends.high], scope));
  return { kind: "int", ranges: [...domain.ranges, { kind: "single", value: ZERO }], type: INT };
}

/** Whether the entries of a matrix surely have some value to take, if the matrix has entries at all. */
function hasValues(domain: Domain, dimensions: readonly Domain[], scope: Scope): boolean {
  const inside = dimensions.reduce(
    (inner, index) => assuming(inner, isNonEmpty(index, scope)),
    scope,
  );
  return dimensions.length === 0 || isTrue(isNonEmpty(domain, inside));
}

interface Place {
  readonly name: string;
  /** What the names of the symmetries here start with. */
  readonly path: string;
  readonly dimensions: readonly Domain[];
  readonly optional: boolean;
  readonly inCollection?: boolean;
  /** The domain is a whole part of a representation. */
  readonly isPart?: boolean;
}

export function layOut(
  whole: Domain,
  choices: readonly Choice[],
  purpose: Purpose,
  scope: Scope,
): Laid {
  const declared = new Map<Leaf, Domain>();
  const chosen = new Map<Layout, Choice>();
  const symmetries = new Map<Layout, SymmetryUse[]>();
  const depths = new Map<Layout, number>();
  const lay = (domain: Domain, pending: Choice[], { isPart, ...place }: Place): Layout => {
    const within = (item: Domain, suffix: string | number, optional = place.optional): Layout =>
      lay(item, pending, {
        ...place,
        name: `${place.name}_${suffix}`,
        path: `${place.path}.${suffix}`,
        optional,
      });
    if (isCollectionDomain(domain)) {
      const choice = pending.shift()!;
      const { representation, bindings, parts: domains } = choice.candidate;
      const inner = [...choice.inner];
      const parts = new Map<string, Layout>();
      for (const [part, partDomain] of domains) {
        const name = `${place.name}_${representation.name}${domains.size > 1 ? `_${part}` : ""}`;
        const optional =
          place.optional ||
          optionalEntries(representation, representation.members.written, part).length > 0;
        const path = part === NEW ? place.path : `${place.path}.${part}`;
        parts.set(
          part,
          lay(partDomain, inner, {
            ...place,
            name,
            path,
            optional,
            isPart: true,
            inCollection: true,
          }),
        );
      }
      // What the constraints have earned may be for a narrower domain than the declared one.
      const own = choice.candidate.sources ? choice.candidate.domain : domain;
      const layout: Layout = { kind: "collection", representation, domain: own, bindings, parts };
      chosen.set(layout, choice);
      depths.set(layout, place.dimensions.length);
      symmetries.set(
        layout,
        representation.symmetry.map((symmetry) => {
          const name = `${place.path}.${symmetry.name}`;
          return { symmetry, name, treatment: purpose.breaks(name) ? "broken" : "left" };
        }),
      );
      return layout;
    }
    switch (domain.kind) {
      case "matrix": {
        const [index, entry] = domain.items;
        const added = scalarDomains(index).map((each) =>
          each.kind === "bool" ? interval(ZERO, ONE) : each,
        );
        const inside = { ...place, dimensions: [...place.dimensions, ...added] };
        if (!domain.indefinite)
          return { kind: "matrix", index, entry: lay(entry, pending, inside) };
        const has = lay(BOOL_DOMAIN, [], { ...inside, name: `${place.name}_has` });
        const entries = lay(entry, pending, { ...inside, optional: true });
        return { kind: "matrix", index, has, entry: entries };
      }
      case "tuple":
        return { kind: "tuple", items: domain.items.map((item, at) => within(item, at + 1)) };
      case "variant": {
        const fields = domain.fields ?? [];
        const tag = within(interval(ONE, integer(fields.length)), "tag");
        return {
          kind: "variant",
          tag,
          fields,
          items: withFields(domain, domain.items).map(([field, item]) => within(item, field, true)),
        };
      }
      default: {
        const ends = isPart ? endsOfInterval(domain) : undefined;
        if (ends && same(ends.low, ends.high)) return { kind: "constant", value: ends.low };
        // Savile Row calls an empty domain an error, so that is said with a constraint instead.
        const mayBeEmpty = purpose.role === "find" && !hasValues(domain, place.dimensions, scope);
        const scalar = place.optional || mayBeEmpty ? inhabited(domain, scope) : domain;
        const full = place.dimensions.reduceRight(
          (entry, index) => matrixDomain(index, entry),
          scalar,
        );
        const name = freshVariable(place.name, typeOf(full), purpose.role === "find");
        const leaf: Leaf = {
          kind: "leaf",
          name,
          domain,
          fill: place.optional ? lowest(scalar, scope) : ZERO,
        };
        declared.set(leaf, full);
        if (place.inCollection || place.optional) scope.session.partNames.add(name.name);
        return leaf;
      }
    }
  };
  const layout = lay(whole, [...choices], {
    name: displayName(purpose.name),
    path: displayName(purpose.name),
    dimensions: [],
    optional: false,
  });
  return { layout, purpose, declared, chosen, symmetries, depths };
}

/** Makes the leaves known to the session, as the model's declarations. */
export function declareLeaves(laid: Laid, scope: Scope): void {
  for (const [leaf, domain] of laid.declared) scope.symbols.domains.set(leaf.name.name, domain);
}

/** `leafOf` names each leaf where that is not its own name, as under a quantifier. */
export function valueOfLayout(
  laid: Laid,
  scope: Scope,
  leafOf = (leaf: Leaf): Expr => leaf.name,
): Expr {
  const value = (layout: Layout, indices: readonly Expr[], inner: Scope): Expr => {
    switch (layout.kind) {
      case "constant":
        return layout.value;
      case "leaf":
        return leafEntry(leafOf(layout), indices, typeOf(layout.domain));
      case "tuple":
        return tupleOf(layout.items.map((item) => value(item, indices, inner)));
      case "variant": {
        const tag = value(layout.tag, indices, inner);
        const fields = withFields(layout, layout.items).map(([name, item], at) => ({
          name,
          active: compareInts("=", tag, integer(at + 1), inner),
          value: value(item, indices, inner),
        }));
        return variantOf(fields, {
          kind: "variant",
          fields: layout.fields,
          items: fields.map((each) => typeOf(each.value)),
        });
      }
      case "matrix": {
        const { index, entry, has } = layout;
        const at = (part: Layout) => (key: Expr, deeper: Scope) =>
          value(part, [...indices, ...scalarsOf(key, index)], deeper);
        return has
          ? partialTable(index, inner, at(has), at(entry))
          : table(index, inner, at(entry));
      }
      case "collection": {
        const choice = laid.chosen.get(layout)!;
        const parts = [...layout.parts.values()].map((part) => value(part, indices, inner));
        const refined: Refined = {
          kind: "refined",
          representation: layout.representation.name,
          origin: laid.purpose.name,
          domain: layout.domain,
          names: [...layout.bindings.keys(), ...layout.parts.keys()],
          args: [...layout.bindings.values(), ...parts],
          shape: showChoices([choice]),
          // Matrices with different index values do not compare as their encodings do.
          ...(isRagged(layout) ? { unique: false, ordered: false } : traitsOf(laid, layout)),
          type: typeOf(layout.domain),
        };
        return refined;
      }
    }
  };
  return value(laid.layout, [], scope);
}
