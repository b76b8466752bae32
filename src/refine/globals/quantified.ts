/** A form without helper variables, for the places that can have none. It tries every value of each. */
import { core } from "../../check/expressions.js";
import type { TypedForm } from "../../globals/forms.js";
import { dimensionsIn, type Helper } from "../../globals/helpers.js";
import { comprehension, domainAsSet, reference, typeOf } from "../../syntax/build.js";
import { cached, zip } from "../../syntax/containers.js";
import type { Expr, Qualifier } from "../../syntax/tree.js";

function qualifiersOf({ name, domain, indices, first, value }: Helper): Qualifier[] {
  const pattern = reference(name, typeOf(domain));
  const { dimensions } = dimensionsIn(domain);
  const entry = indices.reduce<Expr>((row, index) => core("index", row, index), pattern);
  const loops = zip(indices, dimensions).map(([index, range]): Qualifier => ({
    kind: "over",
    pattern: index,
    domain: range,
  }));
  const everywhere = (tests: readonly Expr[], own: Expr): Qualifier => {
    const qualifiers = [...loops, ...tests.map((test): Qualifier => ({ kind: "if", test }))];
    const holds = core("=", entry, own);
    return { kind: "if", test: loops[0] ? core("and", comprehension(qualifiers, holds)) : holds };
  };
  const loop: Qualifier = { kind: "over", pattern, domain };
  if (!value) return [loop];
  if (!first || !indices[0] || !dimensions[0]) return [loop, everywhere([], value)];
  const isFirst = core("=", indices[0], core("min", domainAsSet(dimensions[0])));
  return [loop, everywhere([isFirst], first), everywhere([core("!", isFirst)], value)];
}

const known = new WeakMap<TypedForm, Expr>();

export const byQuantifying = (form: TypedForm): Expr =>
  cached(known, form, () => {
    const { helpers, into } = form;
    const list = comprehension(helpers.flatMap(qualifiersOf), into);
    return core(typeOf(into).kind === "bool" ? "or" : "sum", list);
  });
