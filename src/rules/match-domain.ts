/** Matches a `for:` pattern against a domain. */
import { factsOf, relativeOf, takesValue } from "../syntax/attributes.js";
import { attributeOf, boolean, domainAsSet, isCollectionDomain } from "../syntax/build.js";
import { zip } from "../syntax/containers.js";
import { fail } from "../syntax/diagnostic.js";
import { same } from "../syntax/traverse.js";
import type { Attribute, CollectionDomain, Domain, Expr, Int } from "../syntax/tree.js";
import { implied } from "./inference.js";
import { isMetavariable } from "./snippets.js";

export interface DomainMatch {
  /** Implied attributes are bound to unsimplified core expressions. */
  readonly bindings: Map<string, Expr>;
  /** The domain's own attributes that the pattern does not take on. */
  readonly remaining: readonly Attribute[];
}

/** The ends of a domain that is one range of constants, or two neighbours such as `int(0, 1)`. */
export function constantEnds(domain: Domain): readonly [Int, Int] | undefined {
  const ranges = (domain.kind === "int" && domain.ranges) || [];
  if (ranges.length > 1 && ranges.some(({ kind }) => kind !== "single")) return undefined;
  const [low, high, more] = ranges.flatMap((range) =>
    range.kind === "interval" ? [range.low, range.high] : [range.value],
  );
  if (low?.kind !== "int" || high?.kind !== "int" || more) return undefined;
  const isRange = ranges.length === 1 || BigInt(high.value) - BigInt(low.value) === 1n;
  return isRange ? [low.value, high.value] : undefined;
}

function isSameRange(pattern: Domain, domain: Domain): boolean {
  const ends = constantEnds(pattern);
  return ends !== undefined && String(ends) === String(constantEnds(domain));
}

export function matchDomain(pattern: Domain, domain: Domain): DomainMatch | undefined {
  const bindings = new Map<string, Expr>();
  const bind = (name: string, value: Expr): boolean =>
    same(bindings.get(name) ?? value, value) && !!bindings.set(name, value);

  const attributeMatches = (
    { name, value, span }: Attribute,
    within: CollectionDomain,
  ): boolean => {
    const present = attributeOf(within, name) !== undefined;
    if (!value) return present;
    if (!isMetavariable(value)) fail("an attribute in a pattern takes a metavariable", span);
    // `complete ?all` matches either way, and says which.
    const found = takesValue(name) ? implied(within, name) : boolean(present);
    return found !== undefined && bind(value.name, found);
  };

  const matches = (part: Domain, actual: Domain): boolean => {
    if (part.kind === "named") return bind(part.name, domainAsSet(actual));
    if (part.kind !== actual.kind) return false;
    if (part.kind === "int") return isSameRange(part, actual);
    if (!("items" in part && "items" in actual)) return part.kind === "bool";
    if (isCollectionDomain(part) && isCollectionDomain(actual)) {
      if (!part.attributes.every((attribute) => attributeMatches(attribute, actual))) return false;
      // Only the outermost collection can leave attributes to the general rules.
      if (part !== pattern && remainingAttributes(part, actual).length > 0) return false;
    }
    const { items } = actual;
    return (
      part.items.length === items.length &&
      zip(part.items, items).every(([item, inner]) => matches(item, inner))
    );
  };
  if (!matches(pattern, domain)) return undefined;
  const collections = isCollectionDomain(pattern) && isCollectionDomain(domain);
  return { bindings, remaining: collections ? remainingAttributes(pattern, domain) : [] };
}

function remainingAttributes(pattern: CollectionDomain, domain: CollectionDomain): Attribute[] {
  return domain.attributes.filter(({ name }) => {
    // Without bounds of its own, `size` supplies both `minSize` and `maxSize`.
    const bounds = [relativeOf(name, "min"), relativeOf(name, "max")];
    const supplies =
      factsOf(name).limits?.bound === "exact" &&
      bounds.every((bound) => attributeOf(pattern, bound) && !attributeOf(domain, bound));
    return !attributeOf(pattern, name) && !supplies;
  });
}
