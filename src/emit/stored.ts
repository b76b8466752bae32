/** Builds a model's manifest. */
import { conjunctsOf } from "../check/bounding.js";
import { statementsOf, type Specification } from "../check/specification.js";
import type { Layout } from "../rules/layout.js";
import { locate } from "../syntax/diagnostic.js";
import { render } from "../syntax/layout.js";
import { parse } from "../syntax/parser.js";
import { statementDoc } from "../syntax/printer.js";
import { contains, mentions, same } from "../syntax/traverse.js";
import { integer } from "../syntax/build.js";
import type { Domain, Expr, Statement } from "../syntax/tree.js";
import type { Manifest, StoredLayout, StoredRepresentation } from "./manifest.js";

export interface Speller {
  name(name: string): string;
  expr(expr: Expr): string;
  domain(domain: Domain): string;
}

/** Adds each representation that the layout uses to `used`, with its `encode` if the layout is a parameter's. */
export function storeLayout(
  layout: Layout,
  spell: Speller,
  used: Record<string, StoredRepresentation>,
  encodes: boolean,
): StoredLayout {
  const store = (part: Layout): StoredLayout => storeLayout(part, spell, used, encodes);
  switch (layout.kind) {
    case "leaf": {
      const fill = encodes && !same(layout.fill, integer(0)) ? spell.expr(layout.fill) : undefined;
      return {
        leaf: spell.name(layout.name.name),
        bool: layout.domain.kind === "bool" || undefined,
        fill,
      };
    }
    case "constant":
      return { constant: spell.expr(layout.value) };
    case "tuple":
      return { tuple: layout.items.map(store) };
    case "variant":
      return {
        variant: Object.fromEntries(
          layout.fields.map((field, at) => [field, store(layout.items[at]!)]),
        ),
        tag: store(layout.tag),
      };
    case "matrix":
      return { matrix: spell.domain(layout.index), entry: store(layout.entry) };
    case "collection": {
      const { name, members, encode, domains: isDomain } = layout.representation;
      const key = `${layout.domain.kind} ${name}`;
      const texts = encodes
        ? Object.fromEntries([...encode].map(([part, { snippet }]) => [part, snippet.text]))
        : undefined;
      used[key] = { members: members.snippet.text, encode: texts ?? used[key]?.encode };
      const [domains, values]: Record<string, string>[] = [{}, {}];
      for (const [metavariable, bound] of layout.bindings) {
        if (isDomain.has(metavariable) && bound.kind === "domain")
          domains![metavariable] = spell.domain(bound.domain);
        else values![metavariable] = spell.expr(bound);
      }
      const parts = Object.fromEntries(
        [...layout.parts].map(([part, inner]) => [part, store(inner)]),
      );
      return {
        representation: key,
        domain: spell.domain(layout.domain),
        domains: domains!,
        values: values!,
        parts,
      };
    }
  }
}

const stored = new WeakMap<Specification, Manifest["specification"]>();

/** The declarations as they were written, which is all that reading parameters and solutions needs. */
export function storeSpecification(spec: Specification): Manifest["specification"] {
  if (!stored.has(spec)) {
    const { source, dialect } = spec;
    const { statements } = parse(source, dialect);
    // A constraint such as `|m| <= 3` may be what makes a domain finite.
    const open = statementsOf(spec, "find").filter(
      ({ domain }) => domain.kind === "mset" || domain.kind === "sequence",
    );
    const bounds = (expr: Expr): boolean =>
      !contains(expr, (each) => each.kind === "comprehension" && !isStaticHere(each)) &&
      open.some(({ name }) => mentions(expr, name));
    const isStaticHere = (expr: Expr): boolean => !open.some(({ name }) => mentions(expr, name));
    const written = statements.flatMap((each): Statement[] => {
      if (each.kind === "constraint")
        return conjunctsOf([each])
          .filter(bounds)
          .map((value) => ({ ...each, value }));
      return "name" in each || each.kind === "where" ? [each] : [];
    });
    const declarations = written.map(
      (each) =>
        [
          locate("name" in each ? each.nameSpan : each.span).line,
          render(statementDoc(each), Infinity),
        ] as const,
    );
    stored.set(spec, { name: source.name.replace(/^.*[\\/]/, ""), dialect, declarations });
  }
  return stored.get(spec)!;
}
