/** Checks `renamable`: renaming members in the parts gives parts no earlier than the renamed value's encoding. */
import { product, valuesOf } from "../../../evaluate/enumerate.js";
import { transform } from "../../../evaluate/transform.js";
import { compare, isTuple, type Collection, type Value } from "../../../evaluate/values.js";
import { typeOf } from "../../../syntax/build.js";
import { zip } from "../../../syntax/containers.js";
import { INT, tagged, type Type } from "../../../syntax/types.js";
import { matchDomain } from "../../match-domain.js";
import { elementTypes, renamableElements, typeOfWritten, writtenParts } from "../../renaming.js";
import type { Encoding, Encodings } from "../encodings.js";
import { groundOf, type DomainInstance } from "../instances/domains.js";
import { fact, refute } from "../outcome.js";

/** The scalars and abstract values of some parts, in the order in which they are compared. */
export function flattened(value: Value): readonly Value[] {
  if (isTuple(value)) return value.flatMap(flattened);
  const isMatrix = typeof value === "object" && value?.kind === "matrix";
  return isMatrix ? value.items.flatMap(flattened) : [value];
}

/** Leaving the members as they are, and each swap of two. */
function swapsOf(members: readonly Value[]): Collection[] {
  const pairs = members.flatMap((a, at) => members.slice(at + 1).map((b) => [a, b] as const));
  return [
    { kind: "permutation", items: [] },
    ...pairs.map((pair): Collection => ({ kind: "permutation", items: [pair, pair.toReversed()] })),
  ];
}

/** `canonical` holds the encodings of the domain's values, with symmetry broken. */
export function checkRenamable(
  canonical: readonly Encoding[],
  instance: DomainInstance,
  encodings: Encodings,
): void {
  const { representation, typed } = encodings;
  // With the other answers, an unused slot holds the greatest value, which it never does in a model.
  if (encodings.other) return;
  const bindings = matchDomain(representation.pattern, instance.domain)?.bindings;
  const elements = [...renamableElements(representation)].flatMap((name) => {
    const bound = bindings?.get(name);
    if (bound?.kind !== "domain" || bound.domain.kind !== "int") return [];
    return [{ name, swaps: swapsOf(valuesOf(groundOf(bound.domain))) }];
  });
  if (elements.length === 0) return;
  // A tag tells the members of one element domain from other integers.
  const types = new Map(elementTypes(representation.pattern, typeOf(instance.domain)));
  for (const { name } of elements) types.set(name, tagged(name));
  const written = writtenParts(representation);
  const partTypes = encodings.parts.map(({ name }) => {
    const domain = written.get(name);
    return domain ? typeOfWritten(domain, types) : INT;
  });
  const wholeType = typeOfWritten(representation.pattern, types);
  const keyOf = (parts: readonly Value[]): readonly Value[] => {
    encodings.assign(parts);
    const defining = parts.slice(0, parts.length - representation.derived.size);
    return flattened(typed.order ? (encodings.evaluate(typed.order) ?? null) : defining);
  };
  const keys = new Map(canonical.map(({ value, parts }) => [JSON.stringify(value), keyOf(parts)]));
  for (const swaps of product(elements.map((each) => each.swaps))) {
    const renamed = (value: Value, type: Type): Value =>
      zip(elements, swaps).reduce(
        (moved, [{ name }, swap]) =>
          transform(swap as Collection, tagged(name), moved, type) ?? moved,
        value,
      );
    for (const { value = null, parts } of canonical) {
      const image = zip(parts, partTypes).map(([part, type]) => renamed(part, type));
      const own = keys.get(JSON.stringify(renamed(value, wholeType)));
      if (!own || compare(own, keyOf(image)) <= 0) continue;
      refute(
        "'renamable' is claimed, but the renamed parts come before the renamed value's encoding",
        representation.span,
        [
          ...encodings.describe(instance, parts, image),
          fact("the renamed value", renamed(value, wholeType), typeOf(instance.domain)),
        ],
      );
    }
  }
}
