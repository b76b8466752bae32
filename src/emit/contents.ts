/** What a model's text has to hold: its tidied constraints, and the declarations that they need. */
import type { RefinedModel } from "../refine/assemble.js";
import type { Declaration, Encoding, Variable } from "../refine/declarations.js";
import type { Problem } from "../refine/problem.js";
import { conjuncts } from "../refine/scalars.js";
import type { Scope } from "../refine/scope.js";
import { literalOf } from "../refine/values.js";
import { encode } from "../rules/encoding.js";
import { expressionsOf } from "../rules/layout.js";
import { domainAsSet, typeOf } from "../syntax/build.js";
import { visit } from "../syntax/traverse.js";
import type { Domain, Expr } from "../syntax/tree.js";
import { tidy, tidyDomain } from "./tidy.js";
import { avoidingFaults } from "./workarounds.js";

/** A declaration of the model, before its names are chosen. */
export interface Line {
  readonly kind: "given" | "find" | "letting" | "domain" | "where";
  readonly name: string;
  readonly domain?: Domain;
  readonly value?: Expr;
  /** The name is the refiner's, and gives way to any of the user's. */
  readonly generated?: boolean;
  /** Written only if something else mentions it. */
  readonly optional?: boolean;
}

export interface Contents {
  readonly lines: readonly Line[];
  /** The specification's givens, each with the encodings that the model declares. */
  readonly parameters: ReadonlyMap<Variable, readonly Encoding[]>;
  readonly branching: readonly Expr[];
  readonly objective: RefinedModel["objective"];
  readonly constraints: readonly { readonly origin: string; readonly values: readonly Expr[] }[];
}

const tidied = new WeakMap<Expr, Expr>();

/** Models share their refined pieces, so each is tidied once. */
export const neat = (expr: Expr, scope: Scope): Expr =>
  tidied.get(expr) ?? tidied.set(expr, tidy(avoidingFaults(expr, scope), scope)).get(expr)!;

function leafLines({ laid, variable }: Encoding, scope: Scope): Line[] {
  const { constant, role } = variable;
  const generated = variable.slots.length > 0 || laid.declared.size > 1;
  const values =
    constant === undefined ? undefined : encode(laid.layout, constant, scope.session.constants);
  return [...laid.declared].map(
    ([
      {
        name: { name },
      },
      declared,
    ]) => {
      const domain = tidyDomain(declared, scope);
      if (!values) return { kind: role, name, domain, generated };
      const value = literalOf(values.get(name)!, typeOf(domain));
      return {
        kind: "letting",
        name,
        domain: domain.kind === "matrix" ? domain : undefined,
        value,
        generated,
        optional: true,
      };
    },
  );
}

function bodyOf(model: RefinedModel, scope: Scope): Omit<Contents, "lines" | "parameters"> {
  const { objective } = model;
  return {
    branching: model.branching.map((each) => tidy(each, scope)),
    objective: objective && { ...objective, value: neat(objective.value, scope) },
    constraints: model.constraints.map(({ origin, value }) => ({
      origin,
      values: conjuncts(neat(value, scope)),
    })),
  };
}

export function contentsOf({ declarations }: Problem, model: RefinedModel): Contents {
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

  const finds = model.encodings.flat().flatMap((encoding) => leafLines(encoding, scope));
  body.constraints.forEach(({ values }) => values.forEach(need));
  if (body.objective) need(body.objective.value);
  body.branching.forEach(need);
  finds.forEach(needLine);
  model.encodings.forEach(([searched]) => needLayout(searched!));

  const parameters: [Variable, Encoding[]][] = [];
  const extra = (name: string, optional: boolean): Line => ({
    kind: "given",
    name,
    domain: scope.session.domains.get(name),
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
            domain: tidyDomain(declaration.domain, scope),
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
