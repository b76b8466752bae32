/** What a model's text has to hold: its tidied constraints, and the declarations that they need. */
import { entering } from "../algebra/lists.js";
import { canonical } from "../algebra/canonical.js";
import { conjuncts, isTrue } from "../algebra/scalars.js";
import type { Declaration } from "../refine/engine/declarations.js";
import { keepsRows } from "../refine/givens/lettings.js";
import { isRepresented, type Encoding, type Variable } from "../refine/layout/variables.js";
import { literalOf } from "../refine/literals.js";
import type { DerivedGivens, Scope } from "../refine/scope.js";
import { encode } from "../rules/encoding.js";
import { expressionsOf } from "../rules/layout.js";
import type { Constraint, RefinedModel } from "../space/assemble.js";
import type { Refinement } from "../space/refinement.js";
import type { Branches } from "../space/search/globals.js";
import { domainAsSet, typeOf } from "../syntax/build.js";
import { cached } from "../syntax/containers.js";
import type { Span } from "../syntax/diagnostic.js";
import { asPrime, type PrimeExpr } from "../syntax/prime.js";
import { sizeOfExpr } from "../syntax/size.js";
import { freeNames, mapDomain, mapQualifier, visit } from "../syntax/traverse.js";
import type { Domain, Expr } from "../syntax/tree.js";
import { domainWithMemberNames, valueWithMemberNames, withMemberNames } from "./passes/enums.js";
import { withoutLeftovers } from "./passes/leftovers.js";
import { withPairsWritten } from "./passes/pairs.js";
import { tidy } from "./passes/tidy.js";
import { avoidingFaults } from "./passes/workarounds.js";

/** A declaration of the model, before its names are chosen. */
export interface Line {
  readonly kind: "given" | "find" | "letting" | "domain" | "where";
  readonly name: string;
  readonly domain?: Domain;
  readonly value?: Expr;
  /** The name is the refiner's, and gives way to any of the user's. */
  readonly generated?: boolean;
  /** The declaration of the variable that it is a part of. */
  readonly span?: Span;
  /** The name of that variable. */
  readonly owner?: string;
  /** The encoding that it is a leaf of. */
  readonly encoding?: Encoding;
  /** The derived givens that it is one of. */
  readonly group?: DerivedGivens;
  /** Written only if something else mentions it. */
  readonly optional?: boolean;
  /** Only derived givens read it, so the manifest declares it and the text does not. */
  readonly unwritten?: boolean;
}

/** Constraints with one origin. */
export interface Block extends Omit<Constraint, "value" | "decomposes"> {
  readonly values: readonly Expr[];
  readonly decomposes?: { readonly whole: Expr; readonly helpers: readonly string[] };
  /** What became of the part of a specification's constraint that `values` leaves out. */
  readonly remark?: string;
}

export interface Contents {
  readonly lines: readonly Line[];
  /** The specification's givens, each with the encodings that the model declares. */
  readonly parameters: ReadonlyMap<Variable, readonly Encoding[]>;
  /** Those of which the model has some. */
  readonly derived: readonly DerivedGivens[];
  readonly branching: readonly Branches[];
  readonly objective?: { readonly kind: "minimising" | "maximising"; readonly value: Expr };
  readonly constraints: readonly Block[];
}

const finished = new WeakMap<PrimeExpr, Expr>();

/** Runs the passes from Essence′ to Essence′. Models share their pieces, so each goes through once. */
export const neat = (expr: PrimeExpr, scope: Scope): Expr =>
  cached(finished, expr, () => {
    const plain = asPrime(withoutLeftovers(withPairsWritten(expr, scope), scope));
    const safe = avoidingFaults(plain, scope);
    return tidy(scope.session.enums.size > 0 ? asPrime(withMemberNames(safe, scope)) : safe, scope);
  });

export const neatDomain = (domain: Domain, scope: Scope): Domain =>
  domainWithMemberNames(mapDomain(domain, (end) => neat(asPrime(end), scope)));

const namesOf = ({ laid }: Encoding): string[] =>
  [...laid.declared.keys()].map(({ name }) => name.name);

/** Declares each derived given that is needed, before the first line that mentions it or else at the end. */
function withDerived(head: readonly Line[], needed: ReadonlySet<string>, scope: Scope): Line[] {
  const lines: Line[] = [];
  const done = new Set<DerivedGivens>();
  const declare = (names: Iterable<string>): void => {
    for (const name of names) {
      const group = scope.session.derived.get(name);
      if (!group || done.has(group)) continue;
      done.add(group);
      for (const operand of group.operands.values()) declare(freeNames(operand));
      for (const { name: given, domain } of group.givens.values()) {
        if (!needed.has(given.name)) continue;
        lines.push({
          kind: "given",
          name: given.name,
          domain: neatDomain(domain, scope),
          generated: true,
          group,
        });
      }
    }
  };
  for (const line of head) {
    if (line.value) declare(freeNames(line.value));
    if (line.domain) declare(freeNames(domainAsSet(line.domain)));
    lines.push(line);
  }
  declare(needed);
  return lines;
}

function leafLines(encoding: Encoding, scope: Scope, isDerived = false): Line[] {
  const { laid, variable } = encoding;
  const { constant, role, span, name: owner } = variable;
  const generated = isDerived || isRepresented(encoding) || laid.declared.size > 1;
  const values =
    constant === undefined ? undefined : encode(laid.layout, constant, scope.symbols.constants);
  return [...laid.declared].map(
    ([
      {
        name: { name },
      },
      declared,
    ]) => {
      const domain = neatDomain(declared, scope);
      if (!values) return { kind: role, name, domain, generated, span, owner, encoding };
      const value = valueWithMemberNames(literalOf(values.get(name)!, typeOf(domain)), domain);
      return {
        kind: "letting",
        name,
        domain: domain.kind === "matrix" ? domain : undefined,
        value,
        generated,
        span,
        owner,
        encoding,
        optional: true,
      };
    },
  );
}

/** A constraint of up to this many nodes is left out if the model already has it. */
const MOST_COMPARED = 30;

function bodyOf(
  model: RefinedModel,
  scope: Scope,
): Omit<Contents, "lines" | "parameters" | "derived"> {
  const { objective } = model;
  const branching = model.branching.map((each) => ({ ...each, value: neat(each.value, scope) }));
  const named = new Set<string>();
  const stated = new Set<string>();
  const isNew = (constraint: Expr): boolean =>
    sizeOfExpr(constraint) > MOST_COMPARED || stated.size < stated.add(canonical(constraint)).size;
  return {
    branching: branching.filter(
      ({ value }) => value.kind !== "name" || named.size < named.add(value.name).size,
    ),
    objective: objective && { ...objective, value: neat(objective.value, scope) },
    constraints: model.constraints
      .map(({ value, decomposes, ...place }) => ({
        ...place,
        decomposes: decomposes && { ...decomposes, whole: neat(decomposes.whole, scope) },
        values: conjuncts(neat(value, scope)).filter((each) => !isTrue(each) && isNew(each)),
      }))
      .filter(({ values }) => values.length > 0),
  };
}

/** A letting's matrix, with the index values of its declaration written out. */
function neatMatrix(value: Expr, domain: Domain, scope: Scope): Expr {
  if (domain.kind !== "matrix") return neat(asPrime(value), scope);
  const index = neatDomain(domain.items[0], scope);
  const entry = domain.items[1];
  if (value.kind === "matrix")
    return { ...value, index, items: value.items.map((item) => neatMatrix(item, entry, scope)) };
  if (value.kind !== "comprehension" || !keepsRows(value)) return neat(asPrime(value), scope);
  let inside = scope;
  const qualifiers = value.qualifiers.map((qualifier) => {
    const result = mapQualifier(qualifier, (each) => neat(asPrime(each), inside));
    inside = entering(inside, qualifier);
    return result;
  });
  return { ...value, qualifiers, index, body: neatMatrix(value.body, entry, inside) };
}

export function contentsOf(refinement: Refinement, model: RefinedModel): Contents {
  const { declarations } = refinement;
  const scope = declarations.scope();
  const body = bodyOf(model, scope);
  const needed = new Set<string>();
  const members = new Map<string, Line>();
  /** The names that derived givens are computed from. */
  const read = new Set<string>();
  const derived = new Set<DerivedGivens>();
  const need = (expr: Expr, names = needed): void =>
    visit(expr, (each) => {
      const group = each.kind === "name" && scope.session.derived.get(each.name);
      if (group && !needed.has(each.name)) {
        needed.add(each.name);
        need(domainAsSet(scope.symbols.domains.get(each.name)!));
        if (!derived.has(group)) for (const operand of group.operands.values()) need(operand, read);
        derived.add(group);
      }
      if (each.kind === "name") names.add(each.name);
      if (each.kind !== "int" || !each.label) return;
      members.set(each.label, {
        kind: "letting",
        name: each.label,
        value: { ...each, label: undefined },
      });
    });
  const needLine = ({ value, domain }: Line): void =>
    [value, domain && domainAsSet(domain)].forEach((each) => each && need(each));
  const needLayout = ({ laid }: Encoding): void =>
    expressionsOf(laid.layout).forEach((each) => need(each));

  const finds = [
    ...model.encodings.flat().flatMap((encoding) => leafLines(encoding, scope)),
    ...model.derived.flatMap((encoding) => leafLines(encoding, scope, true)),
    ...model.helpers.map(({ name, domain, span }): Line => ({
      kind: "find",
      name: name.name,
      domain: neatDomain(domain, scope),
      generated: true,
      span,
    })),
  ];
  body.constraints.forEach(({ values }) => values.forEach((each) => need(each)));
  for (const { decomposes } of body.constraints) if (decomposes) need(decomposes.whole);
  if (body.objective) need(body.objective.value);
  body.branching.forEach(({ value }) => need(value));
  finds.forEach(needLine);
  model.encodings.forEach(([searched]) => needLayout(searched));

  const parameters: [Variable, Encoding[]][] = [];
  const extra = (name: string, owner: string, optional: boolean): Line => ({
    kind: "given",
    name,
    domain: scope.symbols.domains.get(name),
    generated: true,
    owner,
    optional,
  });
  const isUsed = (name: string): boolean => needed.has(name) || read.has(name);
  const linesOf = (declaration: Declaration): Line[] => {
    switch (declaration.kind) {
      case "enum":
        return [extra(declaration.name.name, declaration.type, false)];
      case "where":
        return [
          {
            kind: "where",
            name: "",
            value: neat(declaration.value, scope),
            span: declaration.span,
          },
        ];
      case "letting": {
        const { name, domain, optional } = declaration;
        if (optional && !isUsed(name.name)) return [];
        const value = refinement.indexed(declaration.value(model.choice));
        return [
          {
            kind: "letting",
            name: name.name,
            domain: domain && neatDomain(domain, scope),
            value: domain ? neatMatrix(value, domain, scope) : neat(value, scope),
            generated: optional && !domain,
          },
        ];
      }
      case "domain":
        return [
          {
            kind: "domain",
            name: declaration.name.name,
            domain: neatDomain(declaration.domain, scope),
          },
        ];
      case "parameter": {
        const { variable } = declaration;
        // Domains are refined with the first encoding, whichever the model has.
        const offered = [...new Set([variable.initial, model.choice(variable)])].map(
          variable.encoding,
        );
        const used = offered.filter((each) => namesOf(each).some(isUsed));
        const encodings = used.length > 0 ? used : offered.slice(0, 1);
        const isUnwritten = (encoding: Encoding): boolean =>
          variable.constant === undefined &&
          variable.menus.length > 0 &&
          used.includes(encoding) &&
          !namesOf(encoding).some((name) => needed.has(name));
        if (variable.constant === undefined) {
          parameters.unshift([variable, encodings]);
          encodings.forEach(needLayout);
        }
        return [
          ...variable.measures.map(({ name }) => extra(name, variable.name, true)),
          ...encodings.flatMap((each) =>
            leafLines(each, scope).map((line) => ({ ...line, unwritten: isUnwritten(each) })),
          ),
        ];
      }
    }
  };

  // Working backwards, a declaration is kept if it is the user's or something after it needs it.
  const head: Line[] = [];
  for (const declaration of declarations.list.toReversed()) {
    for (const line of linesOf(declaration).reverse()) {
      if (line.optional && !isUsed(line.name)) continue;
      needLine(line);
      head.push(line);
    }
  }
  return {
    ...body,
    lines: [...members.values(), ...withDerived(head.reverse(), needed, scope), ...finds],
    derived: [...derived],
    parameters: new Map(parameters),
  };
}
