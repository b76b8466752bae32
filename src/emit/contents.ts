/** What a model's text has to hold: its tidied constraints, and the declarations that they need. */
import { meaningOf } from "../algebra/mirrors.js";
import { conjuncts } from "../algebra/scalars.js";
import type { Declaration } from "../refine/engine/declarations.js";
import type { Encoding, Variable } from "../refine/layout/variables.js";
import { literalOf } from "../refine/literals.js";
import type { Scope } from "../refine/scope.js";
import { encode } from "../rules/encoding.js";
import { expressionsOf } from "../rules/layout.js";
import type { RefinedModel } from "../space/assemble.js";
import type { Refinement } from "../space/refinement.js";
import { domainAsSet, typeOf } from "../syntax/build.js";
import { cached } from "../syntax/containers.js";
import type { Span } from "../syntax/diagnostic.js";
import { asPrime, type PrimeExpr } from "../syntax/prime.js";
import { sizeOfExpr } from "../syntax/size.js";
import { mapDomain, visit } from "../syntax/traverse.js";
import type { Domain, Expr } from "../syntax/tree.js";
import { domainWithMemberNames, valueWithMemberNames, withMemberNames } from "./enums.js";
import { tidy } from "./tidy.js";
import { avoidingFaults } from "./workarounds.js";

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
  /** Written only if something else mentions it. */
  readonly optional?: boolean;
}

export interface Contents {
  readonly lines: readonly Line[];
  /** The specification's givens, each with the encodings that the model declares. */
  readonly parameters: ReadonlyMap<Variable, readonly Encoding[]>;
  readonly branching: readonly Expr[];
  readonly objective?: { readonly kind: "minimising" | "maximising"; readonly value: Expr };
  readonly constraints: readonly {
    readonly origin: string;
    readonly span: Span;
    readonly owner?: string;
    readonly values: readonly Expr[];
    readonly breaks?: readonly string[];
  }[];
}

const finished = new WeakMap<PrimeExpr, Expr>();

/** Runs the passes from Essence′ to Essence′. Models share their pieces, so each goes through once. */
export const neat = (expr: PrimeExpr, scope: Scope): Expr =>
  cached(finished, expr, () => {
    const safe = avoidingFaults(expr, scope);
    return tidy(scope.session.enums.size > 0 ? asPrime(withMemberNames(safe, scope)) : safe, scope);
  });

export const neatDomain = (domain: Domain, scope: Scope): Domain =>
  domainWithMemberNames(mapDomain(domain, (end) => neat(asPrime(end), scope)));

function leafLines({ laid, variable }: Encoding, scope: Scope, isDerived = false): Line[] {
  const { constant, role, span, name: owner } = variable;
  const generated = isDerived || variable.menus.length > 0 || laid.declared.size > 1;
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
      if (!values) return { kind: role, name, domain, generated, span, owner };
      const value = valueWithMemberNames(literalOf(values.get(name)!, typeOf(domain)), domain);
      return {
        kind: "letting",
        name,
        domain: domain.kind === "matrix" ? domain : undefined,
        value,
        generated,
        span,
        owner,
        optional: true,
      };
    },
  );
}

/** A constraint of up to this many nodes is left out if the model already has it. */
const MOST_COMPARED = 30;

const keys = new WeakMap<Expr, string>();

const keyOf = (constraint: Expr): string => cached(keys, constraint, () => meaningOf(constraint));

function bodyOf(model: RefinedModel, scope: Scope): Omit<Contents, "lines" | "parameters"> {
  const { objective } = model;
  const branching = model.branching.map((each) => neat(each, scope));
  const [named, stated] = [new Set<string>(), new Set<string>()];
  const isNew = (constraint: Expr): boolean =>
    sizeOfExpr(constraint) > MOST_COMPARED || stated.size < stated.add(keyOf(constraint)).size;
  return {
    branching: branching.filter(
      (item) => item.kind !== "name" || named.size < named.add(item.name).size,
    ),
    objective: objective && { ...objective, value: neat(objective.value, scope) },
    constraints: model.constraints
      .map(({ origin, span, owner, value, breaks }) => ({
        origin,
        span,
        owner,
        breaks,
        values: conjuncts(neat(value, scope)).filter(isNew),
      }))
      .filter(({ values }) => values.length > 0),
  };
}

export function contentsOf({ declarations }: Refinement, model: RefinedModel): Contents {
  const scope = declarations.scope();
  const body = bodyOf(model, scope);
  const [needed, members] = [new Set<string>(), new Map<string, Line>()];
  const need = (expr: Expr): void =>
    visit(expr, (each) => {
      if (each.kind === "name") needed.add(each.name);
      if (each.kind !== "int" || !each.label) return;
      members.set(each.label, {
        kind: "letting",
        name: each.label,
        value: { ...each, label: undefined },
      });
    });
  const needLine = ({ value, domain }: Line): void =>
    [value, domain && domainAsSet(domain)].forEach((each) => each && need(each));
  const needLayout = ({ laid }: Encoding): void => expressionsOf(laid.layout).forEach(need);

  const finds = [
    ...model.encodings.flat().flatMap((encoding) => leafLines(encoding, scope)),
    ...model.derived.flatMap((encoding) => leafLines(encoding, scope, true)),
  ];
  body.constraints.forEach(({ values }) => values.forEach(need));
  if (body.objective) need(body.objective.value);
  body.branching.forEach(need);
  finds.forEach(needLine);
  model.encodings.forEach(([searched]) => needLayout(searched));

  const parameters: [Variable, Encoding[]][] = [];
  const extra = (name: string, optional: boolean): Line => ({
    kind: "given",
    name,
    domain: scope.symbols.domains.get(name),
    generated: true,
    optional,
  });
  const linesOf = (declaration: Declaration): Line[] => {
    switch (declaration.kind) {
      case "enum":
        return [extra(declaration.name.name, false)];
      case "where":
        return [{ kind: "where", name: "", value: neat(declaration.value, scope) }];
      case "letting": {
        const { name, value, optional } = declaration;
        return [
          {
            kind: "letting",
            name: name.name,
            value: neat(value, scope),
            optional,
            generated: optional,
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
        const offered = [
          ...new Set([variable.initial, ...(model.parameters.get(variable) ?? [])]),
        ].map(variable.encoding);
        const used = offered.filter(({ laid }) =>
          [...laid.declared.keys()].some(({ name }) => needed.has(name.name)),
        );
        const encodings = used.length > 0 ? used : offered.slice(0, 1);
        if (variable.constant === undefined) {
          parameters.unshift([variable, encodings]);
          encodings.forEach(needLayout);
        }
        return [
          ...variable.measures.map(({ name }) => extra(name, true)),
          ...encodings.flatMap((each) => leafLines(each, scope)),
        ];
      }
    }
  };

  // Working backwards, a declaration is kept if it is the user's or something after it needs it.
  const head: Line[] = [];
  for (const declaration of declarations.list.toReversed()) {
    for (const line of linesOf(declaration).reverse()) {
      if (line.optional && !needed.has(line.name)) continue;
      needLine(line);
      head.push(line);
    }
  }
  return {
    ...body,
    lines: [...members.values(), ...head.reverse(), ...finds],
    parameters: new Map(parameters),
  };
}
