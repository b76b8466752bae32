/** Writes a refined model as Essence′ text. */
import { statementsOf, type Specification } from "../check/specification.js";
import type { Moved } from "../refine/layout/symmetries.js";
import type { DerivedGivens } from "../refine/scope.js";
import { streamlinerOrigin, type RefinedModel } from "../space/assemble.js";
import type { Refinement } from "../space/refinement.js";
import { displayName, TRUE } from "../syntax/build.js";
import { cached } from "../syntax/containers.js";
import type { Span } from "../syntax/diagnostic.js";
import { wholeOf } from "../syntax/parse/parser.js";
import { indent, join, render } from "../syntax/print/layout.js";
import { exprDoc, showExpr, statementDoc } from "../syntax/print/printer.js";
import type { Expr, Statement } from "../syntax/tree.js";
import { endOfBlock, hashOfBlock } from "./blocks.js";
import { comment, UserComments } from "./comments.js";
import { contentsOf, type Line } from "./contents.js";
import { storeDecompositions, type Written } from "./decompositions.js";
import { writeManifest, type StoredSymmetry } from "./manifest.js";
import { Names } from "./names.js";
import { storeOrigins, type Passage } from "./origins.js";
import { storeSearch } from "./search.js";
import { shortNames } from "./short-names.js";
import { manifestOf, storeGlobals, type Identity } from "./stored.js";
import { withUnstated } from "./unstated.js";

export interface TextOptions {
  /** Leave the representations out of the names. */
  readonly shortNames?: boolean;
}

/** By the nearest one that Savile Row knows. */
const HEURISTICS: Readonly<Record<string, string>> = {
  static: "static",
  sdf: "sdf",
  srf: "srf",
  conflict: "conflict",
  wdeg: "conflict",
  domoverwdeg: "conflict",
};

/** As in `, along index 2 of a and b`. */
function describeMoves(moves: readonly Moved[]): string {
  const byIndex = new Map<number | undefined, string[]>();
  for (const { matrix, index } of moves) cached(byIndex, index, () => []).push(matrix);
  const places = [...byIndex].map(
    ([index, matrices]) =>
      `, ${index ? `along index ${index} of` : "in"} ${matrices.join(" and ")}`,
  );
  return places.join("");
}

function describeSymmetry(symmetry: StoredSymmetry): string {
  const { name, representation, about, moves = [], brokenBy } = symmetry;
  const subject = `Symmetry ${name}${representation ? `, of ${representation}` : ""}`;
  return comment(
    `${subject}: ${about}${describeMoves(moves)}. ${brokenBy ? "Broken below" : "Not broken"}.`,
  );
}

function describeStreamliners({ streamliners }: RefinedModel): string[] {
  if (streamliners.length === 0) return [];
  return [
    comment("This model is streamlined, so it may lack solutions, the optimal ones among them."),
    ...streamliners.map((each) => comment(`${streamlinerOrigin(each)}: ${each.constraint}`)),
  ];
}

/** By the first sentence of their rule's `doc`. */
function describeDerived({ rule: { name, data } }: DerivedGivens): string {
  const [sentence] = data.doc?.replaceAll("?", "").split(/(?<=\.)\s/) ?? [];
  return comment(`Computed from the parameters by ${name}${sentence ? `: ${sentence}` : "."}`);
}

function namesOf(lines: readonly Line[], spec: Specification, options: TextOptions): Names {
  const encodings = new Set(lines.flatMap(({ encoding }) => encoding ?? []));
  const short = options.shortNames
    ? shortNames([...encodings], spec.scope.names.keys())
    : undefined;
  const isUsers = ({ name, generated, owner }: Line): boolean =>
    !generated || (owner !== undefined && short?.get(name) === owner);
  const named = lines.filter(({ name }) => name);
  const ordered = [...named.filter(isUsers), ...named.filter((line) => !isUsers(line))];
  return new Names(
    ordered.map(({ name }) => name),
    short,
  );
}

const plain = (texts: readonly string[]): Passage[] => texts.map((text) => ({ text }));

export function passagesOf(
  refinement: Refinement,
  model: RefinedModel,
  identity: Identity,
  options: TextOptions = {},
): Passage[] {
  const { spec } = refinement;
  const contents = contentsOf(refinement, model);
  const { lines, branching, objective } = contents;
  const constraints = withUnstated(contents.constraints, refinement, model);
  const names = namesOf(lines, spec, options);
  const comments = new UserComments(spec);

  const span = wholeOf(spec.source);
  const show = (statement: Statement): string => `${render(statementDoc(statement))}\n`;
  const declare = ({ kind, name, domain, value }: Line): string => {
    const common = {
      name: names.of(name),
      span,
      nameSpan: span,
      domain: domain && names.domain(domain),
    };
    return show(
      kind === "letting" || kind === "where"
        ? { ...common, kind, value: names.expr(value!) }
        : { ...common, kind, domain: common.domain! },
    );
  };
  const constraint = (value: Expr): string =>
    render(join("    ", indent(exprDoc(names.expr(value)))), 99);
  const blocks = new Map<string, string[]>();
  const canonical: string[] = [];
  const body: Passage[] = [];
  const decomposed: Written[] = [];
  const last = constraints.findLastIndex(({ values }) => values.length > 0);
  let first = 0;
  for (const [at, each] of constraints.entries()) {
    const { origin, span: own, owner, values, breaks, decomposes, stated, remark = "" } = each;
    if (decomposes) {
      const whole = showExpr(names.expr(decomposes.whole), Infinity);
      const helpers = decomposes.helpers.map((name) => names.of(name));
      decomposed.push({ whole, helpers, first, constraints: values.length });
    }
    first += values.length;
    const text =
      values.length > 0 ? `${values.map(constraint).join(",\n")}${at < last ? "," : ""}\n` : "";
    if (each.isCanonical) canonical.push(...values.map((value) => hashOfBlock(constraint(value))));
    if (breaks) cached(blocks, origin, () => []).push(hashOfBlock(text));
    const end = breaks ? comment(endOfBlock(breaks), "    ") : "";
    const users = stated ? comments.of(own, "    ") : "";
    body.push({
      text: users + comment(origin, "    ", 2) + comment(remark, "    ") + text + end,
      statements: values.length,
      span: own,
      owner,
      subject: origin,
    });
  }
  const manifest = manifestOf(refinement, model, contents, names, identity, blocks);

  const choices = manifest.variables.map(({ name, representations }) =>
    representations ? comment(`${name}: ${representations.join(", channelled with ")}`) : "",
  );
  const heuristic = HEURISTICS[statementsOf(spec, "heuristic")[0]?.heuristic ?? ""];
  // Savile Row reads these three only in this order.
  const search: Passage[] = [];
  const addSearch = (statement: Statement, from?: { span: Span }): void =>
    void search.push({
      text: comments.of(from?.span) + show(statement),
      statements: 1,
      span: from?.span,
    });
  if (branching.length > 0) {
    const items = branching.map(({ value }) => names.expr(value));
    addSearch({ kind: "branching", items, span }, statementsOf(spec, "branching")[0]);
  }
  const phases = storeSearch(branching, search[0]?.text ?? "");
  if (heuristic) addSearch({ kind: "heuristic", heuristic, span });
  if (objective) {
    const [written] = statementsOf(spec, "minimising", "maximising");
    addSearch({ kind: objective.kind, value: names.expr(objective.value), span }, written);
  }
  const declaredAt = new Map(
    spec.statements.flatMap((each) => ("name" in each ? [[each.name, each.span] as const] : [])),
  );
  const above = (line: Line, previous: Line | undefined): string => {
    if (line.group) return line.group === previous?.group ? "" : describeDerived(line.group);
    if (line.kind === "where") return comments.of(line.span);
    const own = line.generated ? undefined : displayName(line.name);
    return comments.of(declaredAt.get(line.owner ?? own ?? ""));
  };
  const declarations = (finds: boolean): Passage[] =>
    lines
      .filter(({ kind, unwritten }) => !unwritten && (kind === "find") === finds)
      .map((line, at, all) => ({
        text: above(line, all[at - 1]) + declare(line),
        statements: 1,
        owner: line.owner,
        span: line.span ?? spec.scope.names.get(displayName(line.name))?.span,
      }));
  const sections: Passage[][] = [
    plain(["language ESSENCE' 1.0\n"]),
    plain([
      comment(`Refined by Tincture from ${manifest.specification.name}.`),
      identity.label ? comment(`Label: ${identity.label}`) : "",
      ...describeStreamliners(model),
      ...choices,
      ...manifest.symmetries.map(describeSymmetry),
    ]),
    plain([comments.opening()]),
    declarations(false),
    declarations(true),
    search,
    [{ text: "such that\n" }, ...body, ...plain(last < 0 ? [`${constraint(TRUE)}\n`] : [])],
  ];
  const passages = sections
    .filter((section) => section.some(({ text }) => text))
    .flatMap((section, at) => (at > 0 ? [{ text: "\n" }, ...section] : section));
  const origins = storeOrigins(spec, passages);
  const decompositions = storeDecompositions(passages.map(({ text }) => text).join(""), decomposed);
  const globals = storeGlobals(refinement, manifest, decomposed);
  const version = globals ? Math.max(manifest.version, 4) : manifest.version;
  const stored = {
    ...manifest,
    version,
    origins,
    decompositions,
    globals,
    search: phases,
    canonical: objective && canonical.length > 0 ? canonical : undefined,
  };
  return [...passages, ...plain(["\n", writeManifest(stored)])];
}

export const writeModel = (
  refinement: Refinement,
  model: RefinedModel,
  identity: Identity,
  options?: TextOptions,
): string =>
  passagesOf(refinement, model, identity, options)
    .map(({ text }) => text)
    .join("");
