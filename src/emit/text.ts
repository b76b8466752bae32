/** Writes a refined model as Essence′ text. */
import { statementsOf } from "../check/specification.js";
import { describe, type RefinedModel, type SymmetryNote } from "../refine/assemble.js";
import type { Declaration, Encoding } from "../refine/declarations.js";
import type { Problem } from "../refine/problem.js";
import { conjuncts } from "../refine/scalars.js";
import { literalOf } from "../refine/values.js";
import { encode } from "../rules/encoding.js";
import { displayName, TRUE, typeOf } from "../syntax/build.js";
import { indent, join, render } from "../syntax/layout.js";
import { exprDoc, showDomain, showExpr, statementDoc } from "../syntax/printer.js";
import { mapDomain, visit } from "../syntax/traverse.js";
import type { Domain, Expr, Statement } from "../syntax/tree.js";
import {
  MANIFEST_VERSION,
  writeManifest,
  type Manifest,
  type StoredRepresentation,
} from "./manifest.js";
import { Names } from "./names.js";
import { storeLayout, storeSpecification, type Speller } from "./stored.js";
import { tidy, tidyDomain } from "./tidy.js";

/** A declaration of the model, before its names are chosen. */
interface Line {
  readonly kind: "given" | "find" | "letting" | "domain" | "where";
  readonly name: string;
  readonly domain?: Domain;
  readonly value?: Expr;
  /** Written only if something else mentions it. */
  readonly optional?: boolean;
}

const tidied = new WeakMap<Expr, Expr>();

/** Savile Row knows only these. */
const HEURISTICS: Readonly<Record<string, string>> = {
  static: "static",
  sdf: "sdf",
  srf: "srf",
  conflict: "conflict",
  wdeg: "conflict",
  domoverwdeg: "conflict",
};

function comment(text: string, margin = "", lines = Infinity): string {
  const width = 98 - margin.length;
  const wrapped = text.match(new RegExp(`\\S.{0,${width - 1}}(?=\\s|$)|\\S{${width}}`, "g")) ?? [];
  const kept =
    wrapped.length > lines
      ? [...wrapped.slice(0, lines - 1), `${wrapped[lines - 1]!.slice(0, width - 4)} ...`]
      : wrapped;
  return kept.map((line) => `${margin}$ ${line}\n`).join("");
}

function describeSymmetry({ of, representation, about, constraint }: SymmetryNote): string {
  const subject = representation ? `${of}, ${representation}` : of;
  return comment(
    `Symmetry of ${subject}: ${about}. ${constraint ? `Broken by: ${constraint}` : "Not broken."}`,
  );
}

function leafLines({ laid, variable }: Encoding, problem: Problem): Line[] {
  const { constant, role } = variable;
  const values =
    constant === undefined
      ? undefined
      : encode(laid.layout, constant, problem.declarations.session.constants);
  return [...laid.declared].map(([{ name }, domain]) => {
    if (!values) return { kind: role, name: name.name, domain };
    const value = literalOf(values.get(name.name)!, typeOf(domain));
    return {
      kind: "letting",
      name: name.name,
      domain: domain.kind === "matrix" ? domain : undefined,
      value,
      optional: true,
    };
  });
}

export function writeModel(problem: Problem, model: RefinedModel, id: string): string {
  const { spec, declarations } = problem;
  const scope = declarations.scope();
  const neat = (expr: Expr): Expr =>
    tidied.get(expr) ?? tidied.set(expr, tidy(expr, scope)).get(expr)!;
  const constraints = model.constraints.map(({ origin, value }) => ({
    origin,
    values: conjuncts(neat(value)),
  }));
  const objective = model.objective && { ...model.objective, value: neat(model.objective.value) };

  // Working backwards, a declaration is kept if it is the user's or something after it needs it.
  const [needed, labels] = [new Set<string>(), new Map<string, Expr>()];
  const need = (expr?: Expr, domain?: Domain): void => {
    if (domain) need({ kind: "domain", domain });
    if (!expr) return;
    visit(expr, (each) => {
      if (each.kind === "name") needed.add(each.name);
      if (each.kind === "int" && each.label) labels.set(each.label, { ...each, label: undefined });
    });
  };
  const needLayout = ({ laid }: Encoding): void => {
    const note = (expr: Expr): string => (need(expr), "");
    storeLayout(
      laid.layout,
      { name: String, expr: note, domain: (domain) => note({ kind: "domain", domain }) },
      {},
      true,
    );
  };
  constraints.forEach(({ values }) => values.forEach((value) => need(value)));
  need(objective?.value);
  const finds = model.encodings.flat().flatMap((encoding) => leafLines(encoding, problem));
  finds.forEach(({ domain }) => need(undefined, domain));
  model.encodings.forEach(([searched]) => needLayout(searched!));

  const parameters: { declaration: Declaration & { kind: "parameter" }; encodings: Encoding[] }[] =
    [];
  const linesOf = (declaration: Declaration): Line[] => {
    if (declaration.kind === "where") return [{ ...declaration, name: "" }];
    if (declaration.kind === "enum")
      return [
        {
          kind: "given",
          name: declaration.name.name,
          domain: scope.session.domains.get(declaration.name.name),
        },
      ];
    if (declaration.kind !== "parameter") return [{ ...declaration, name: declaration.name.name }];
    const { variable } = declaration;
    const offered = [...new Set([variable.initial, ...(model.parameters.get(variable) ?? [])])].map(
      variable.encoding,
    );
    const used = offered.filter(({ laid }) =>
      [...laid.declared.keys()].some(({ name }) => needed.has(name.name)),
    );
    const encodings = used.length > 0 ? used : offered.slice(0, 1);
    if (variable.constant === undefined) {
      parameters.unshift({ declaration, encodings });
      encodings.forEach(needLayout);
    }
    const measures = variable.measures.map(({ name }): Line => ({
      kind: "given",
      name,
      domain: scope.session.domains.get(name),
      optional: true,
    }));
    return [...measures, ...encodings.flatMap((encoding) => leafLines(encoding, problem))];
  };
  const head: Line[] = [];
  for (const declaration of declarations.list.toReversed()) {
    for (const line of linesOf(declaration).reverse()) {
      if (line.optional && !needed.has(line.name)) continue;
      need(line.value, line.domain);
      head.push(line);
    }
  }
  const members = [...labels].map(([name, value]): Line => ({ kind: "letting", name, value }));
  const lines = [...members, ...head.reverse(), ...finds];
  const isUsers = ({ name }: Line): number =>
    Number(spec.scope.names.has(displayName(name)) && !generated.has(name));
  const generated = new Set(
    model.encodings
      .flat()
      .filter(({ variable }) => variable.slots.length > 0)
      .flatMap((each) => leafLines(each, problem).map(({ name }) => name)),
  );
  const names = new Names(
    lines
      .filter(({ name }) => name)
      .sort((a, b) => isUsers(b) - isUsers(a))
      .map(({ name }) => name),
  );

  const span = { source: spec.source, start: 0, end: 0 };
  const show = (statement: object): string =>
    `${render(statementDoc({ span, nameSpan: span, ...statement } as Statement))}\n`;
  const declare = ({ kind, name, domain, value }: Line): string =>
    show({
      kind,
      name: names.of(name),
      domain: domain && names.domain(tidyDomain(domain, scope)),
      value: value && names.expr(domain ? value : neat(value)),
    });

  const spell: Speller = {
    name: (name) => names.of(name),
    expr: (expr) => showExpr(names.expr(neat(expr))),
    domain: (domain) => showDomain(names.domain(mapDomain(domain, neat))),
  };
  const representations: Record<string, StoredRepresentation> = {};
  const manifest: Manifest = {
    version: MANIFEST_VERSION,
    model: id,
    specification: storeSpecification(spec),
    enums: declarations.list.flatMap((each) =>
      each.kind === "enum" ? [[each.type, names.of(each.name.name)] as const] : [],
    ),
    parameters: parameters.map(({ declaration: { variable }, encodings }) => {
      const measures = variable.measures
        .filter(({ name }) => needed.has(name))
        .map((each) => ({ ...each, name: names.of(each.name) }));
      const layouts = encodings.map(({ laid }) =>
        storeLayout(laid.layout, spell, representations, true),
      );
      return { name: variable.name, measures: measures.length > 0 ? measures : undefined, layouts };
    }),
    variables: model.encodings.map((own) => ({
      name: own[0]!.variable.name,
      representations: own[0]!.variable.slots.length > 0 ? own.map(describe) : undefined,
      layout: storeLayout(own[0]!.laid.layout, spell, representations, false),
    })),
    representations,
    symmetries: model.symmetries,
    unnamedSymmetryBreaking: problem.settings.unnamedSymmetryBreaking,
  };

  const notes = manifest.variables.map(({ name, representations: own }) =>
    own ? comment(`${name}: ${own.join(", channelled with ")}`) : "",
  );
  const heuristic = HEURISTICS[statementsOf(spec, "heuristic")[0]?.heuristic ?? ""];
  const constraint = (value: Expr): string =>
    render(join("    ", indent(exprDoc(names.expr(value)))), 99);
  const body = constraints.map(
    ({ origin, values }) => comment(origin, "    ", 2) + values.map(constraint).join(",\n"),
  );
  return [
    "language ESSENCE' 1.0\n",
    comment(`Refined by Tincture from ${manifest.specification.name}.`) +
      notes.join("") +
      model.symmetries.map(describeSymmetry).join(""),
    lines
      .filter(({ kind }) => kind !== "find")
      .map(declare)
      .join(""),
    finds.map(declare).join(""),
    (model.branching.length > 0
      ? show({ kind: "branching", items: model.branching.map((each) => names.expr(each)) })
      : "") +
      (heuristic ? show({ kind: "heuristic", heuristic }) : "") +
      (objective ? show({ kind: objective.kind, value: names.expr(objective.value) }) : ""),
    `such that\n${body.join(",\n") || constraint(TRUE)}\n`,
    writeManifest(manifest),
  ]
    .filter(Boolean)
    .join("\n");
}
