/** Builds a model's manifest. */
import { ownGlobals } from "../check/context.js";
import { conjunctsOf } from "../check/bounding.js";
import { statementsOf, type Specification } from "../check/specification.js";
import { isRepresented } from "../refine/layout/variables.js";
import type { DerivedGivens } from "../refine/scope.js";
import { isRagged, type Layout } from "../rules/layout.js";
import { describe, type RefinedModel } from "../space/assemble.js";
import type { Refinement } from "../space/refinement.js";
import { integer } from "../syntax/build.js";
import { cached } from "../syntax/containers.js";
import { locate, type Source } from "../syntax/diagnostic.js";
import { wordsOf } from "../syntax/globals.js";
import { asPrime } from "../syntax/prime.js";
import { render } from "../syntax/print/layout.js";
import { showDomain, showExpr, statementDoc } from "../syntax/print/printer.js";
import { contains, mentions, same } from "../syntax/traverse.js";
import type { Domain, Expr, Statement } from "../syntax/tree.js";
import { withFields } from "../syntax/types.js";
import { neat, neatDomain, type Contents } from "./contents.js";
import {
  type Manifest,
  type StoredDerived,
  type StoredLayout,
  type StoredRepresentation,
} from "./manifest.js";
import type { Names } from "./names.js";
import { storeNeighbourhoods } from "./neighbourhoods.js";

interface Speller {
  name(name: string): string;
  expr(expr: Expr): string;
  domain(domain: Domain): string;
}

/** Adds each representation that the layout uses to `used`. */
function storeLayout(
  layout: Layout,
  spell: Speller,
  used: Record<string, StoredRepresentation>,
  isSearched = false,
): StoredLayout {
  const store = (part: Layout): StoredLayout => storeLayout(part, spell, used, isSearched);
  switch (layout.kind) {
    case "leaf": {
      const fill = !same(layout.fill, integer(0)) ? spell.expr(layout.fill) : undefined;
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
        variant: Object.fromEntries(withFields(layout, layout.items.map(store))),
        tag: store(layout.tag),
      };
    case "matrix":
      return {
        matrix: spell.domain(layout.index),
        has: layout.has && store(layout.has),
        entry: store(layout.entry),
      };
    case "collection": {
      const { name, members, encode, derived, domains: isDomain } = layout.representation;
      // A reformulation that is fitted to each of two variables has one name, and two ways back.
      let key = `${layout.domain.kind} ${name}`;
      while ((used[key]?.members ?? members.text) !== members.text) key += "'";
      const texts = Object.fromEntries(
        [...encode].map(([part, { snippet }]) => [part, snippet.text]),
      );
      const choices = isSearched ? layout.representation.choices : undefined;
      used[key] = { members: members.text, encode: texts, choices: choices ?? used[key]?.choices };
      const domains: Record<string, string> = {};
      const values: Record<string, string> = {};
      for (const [metavariable, bound] of layout.bindings) {
        if (isDomain.has(metavariable) && bound.kind === "domain")
          domains[metavariable] = spell.domain(bound.domain);
        // A bound that no rule here reads may be too large to work out.
        else if ([members, ...encode.values()].some(({ text }) => text.includes(metavariable)))
          values[metavariable] = spell.expr(bound);
      }
      const storeAll = (parts: readonly [string, Layout][]): Record<string, StoredLayout> =>
        Object.fromEntries(parts.map(([part, inner]) => [part, store(inner)]));
      const chosen = [...layout.parts].filter(([part]) => derived.has(part) && choices?.[part]);
      return {
        representation: key,
        domain: spell.domain(layout.domain),
        domains,
        values,
        parts: storeAll([...layout.parts].filter(([part]) => !derived.has(part))),
        derived: chosen.length > 0 ? storeAll(chosen) : undefined,
      };
    }
  }
}

function storeDerived(
  { rule, operands, domains: isDomain, givens }: DerivedGivens,
  names: Names,
  declared: ReadonlySet<string>,
): StoredDerived {
  const domains: Record<string, string> = {};
  const values: Record<string, string> = {};
  for (const [name, operand] of operands) {
    if (isDomain.has(name) && operand.kind === "domain")
      domains[name] = showDomain(names.domain(operand.domain));
    else values[name] = showExpr(names.expr(operand), Infinity);
  }
  const steps = rule.derived.map(({ name, value, repeat }) => {
    const given = givens.get(name)?.name.name;
    return {
      name,
      value: value.text,
      repeat: repeat && { from: repeat.from.text, times: repeat.times.text },
      given: given && declared.has(given) ? names.of(given) : undefined,
    };
  });
  return { rule: rule.name, domains, values, steps };
}

const stored = new WeakMap<Specification, Manifest["specification"]>();

/** The declarations as they were written, which is all that reading parameters and solutions needs. */
function storeSpecification(spec: Specification): Manifest["specification"] {
  return cached(stored, spec, () => {
    const { source, dialect, written: statements } = spec;
    // A constraint such as `|m| <= 3` may be what makes a domain finite.
    const open = statementsOf({ statements }, "find").filter(({ name }) =>
      ["mset", "sequence"].includes(spec.scope.names.get(name)?.domain?.kind ?? ""),
    );
    const isOpen = (expr: Expr): boolean => open.some(({ name }) => mentions(expr, name));
    const bounds = (expr: Expr): boolean =>
      isOpen(expr) && !contains(expr, (each) => each.kind === "comprehension" && isOpen(each));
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
    return { name: source.name.replace(/^.*[\\/]/, ""), dialect, declarations };
  });
}

/** Whether a model was made from these declarations. It may have other constraints. */
export function sharesDeclarations(spec: Specification, { specification }: Manifest): boolean {
  const texts = ({ declarations }: Manifest["specification"]): string =>
    declarations.map(([, text]) => text).join("\n");
  return texts(specification) === texts(storeSpecification(spec));
}

/** The files of the user's own globals, if the manifest uses any. They may use one another, so it has all. */
export function storeGlobals(
  { spec, declarations }: Refinement,
  { specification }: Manifest,
  decompositions: readonly { whole: string }[],
): Source[] | undefined {
  const inRules = declarations.session.rules.files.flatMap(({ beside = [] }) => beside);
  const own = [...ownGlobals(spec.scope), ...inRules];
  if (own.length === 0) return undefined;
  const texts = [
    ...specification.declarations.map(([, text]) => text),
    ...decompositions.map(({ whole }) => whole),
  ];
  const words = new Set(texts.join(" ").match(/[\p{L}\p{N}_]+(?=\()/gu));
  if (!own.some(({ data }) => wordsOf(data).some((word) => words.has(word)))) return undefined;
  const files = new Map(own.map(({ data, source }) => [data.name, source.text]));
  return [...files].map(([name, text]) => ({ name: `${name}.yaml`, text }));
}

/** What a model goes by. One that is made only for Tincture's own use has no label. */
export interface Identity {
  readonly id: string;
  readonly label?: string;
}

export function manifestOf(
  refinement: Refinement,
  model: RefinedModel,
  contents: Contents,
  names: Names,
  { id, label }: Identity,
  /** The hashes of the marked blocks, by their origin. */
  blocks: ReadonlyMap<string, readonly string[]>,
): Manifest {
  const { spec, declarations, settings } = refinement;
  const scope = declarations.scope();
  const spell: Speller = {
    name: (name) => names.of(name),
    expr: (expr) => showExpr(names.expr(neat(asPrime(expr), scope))),
    domain: (domain) => showDomain(names.domain(neatDomain(domain, scope))),
  };
  const declared = new Set(contents.lines.map(({ name }) => name));
  const representations: Record<string, StoredRepresentation> = {};
  const streamlined = model.streamliners.length > 0;
  const encodings = [...contents.parameters.values()].flat();
  const ragged = encodings.some(({ laid }) => isRagged(laid.layout));
  const retyped = model.encodings.some(
    ([{ variable, laid }]) => variable.domain.kind === "matrix" && laid.layout.kind !== "matrix",
  );
  const derived = contents.derived.map((each) => storeDerived(each, names, declared));
  const unwritten = contents.lines.flatMap(({ name, domain, unwritten }) =>
    unwritten && domain ? [[names.of(name), showDomain(names.domain(domain))] as const] : [],
  );
  const searched = model.encodings.map(([{ laid }]) => laid.layout);
  const neighbourhoods =
    model.objective && storeNeighbourhoods(declarations.session.rules.files, searched);
  return {
    version:
      model.symmetries.length > 0 || derived.length > 0 || retyped
        ? 4
        : streamlined
          ? 3
          : ragged
            ? 2
            : 1,
    model: id,
    label,
    specification: storeSpecification(spec),
    enums: declarations.list.flatMap((each) =>
      each.kind === "enum" ? [[each.type, names.of(each.name.name)] as const] : [],
    ),
    parameters: [...contents.parameters].map(([{ name, measures }, own]) => {
      const used = measures
        .filter((each) => declared.has(each.name))
        .map((each) => ({ ...each, name: names.of(each.name) }));
      const layouts = own.map(({ laid }) => storeLayout(laid.layout, spell, representations));
      return { name, measures: used.length > 0 ? used : undefined, layouts };
    }),
    derived: derived.length > 0 ? derived : undefined,
    unwritten: unwritten.length > 0 ? unwritten : undefined,
    variables: model.encodings.map((own) => {
      const { variable, laid } = own[0];
      const layout = storeLayout(laid.layout, spell, representations, !!neighbourhoods);
      return {
        name: variable.name,
        representations: own.some(isRepresented) ? own.map(describe) : undefined,
        layout,
      };
    }),
    representations,
    symmetries: model.symmetries.map((each) => ({
      ...each,
      moves: each.moves?.map((moved) => ({ ...moved, matrix: names.of(moved.matrix) })),
      blocks: blocks.get(each.brokenBy ?? ""),
    })),
    unnamedSymmetryBreaking: settings.unnamedSymmetryBreaking,
    streamliners: streamlined ? model.streamliners : undefined,
    neighbourhoods,
  };
}
