/** Writes a refined model as Essence′ text. */
import { statementsOf } from "../check/specification.js";
import type { Moved } from "../refine/layout/symmetries.js";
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
import { contentsOf, type Line } from "./contents.js";
import { storeDecompositions, type Written } from "./decompositions.js";
import { writeManifest, type StoredSymmetry } from "./manifest.js";
import { Names } from "./names.js";
import { storeOrigins, type Passage } from "./origins.js";
import { storeSearch } from "./search.js";
import { manifestOf, storeGlobals, type Identity } from "./stored.js";

/** By the nearest one that Savile Row knows. */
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
  if (wrapped.length > lines)
    wrapped.splice(lines - 1, Infinity, `${wrapped[lines - 1]?.slice(0, width - 4)} ...`);
  return wrapped.map((line) => `${margin}$ ${line}\n`).join("");
}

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

const plain = (texts: readonly string[]): Passage[] => texts.map((text) => ({ text }));

export function passagesOf(
  refinement: Refinement,
  model: RefinedModel,
  identity: Identity,
): Passage[] {
  const { spec } = refinement;
  const contents = contentsOf(refinement, model);
  const { lines, branching, objective, constraints } = contents;
  const named = lines.filter(({ name }) => name);
  const names = new Names(
    [...named.filter((line) => !line.generated), ...named.filter((line) => line.generated)].map(
      ({ name }) => name,
    ),
  );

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
  const body: Passage[] = [];
  const decomposed: Written[] = [];
  let first = 0;
  for (const [at, each] of constraints.entries()) {
    const { origin, span: own, owner, values, breaks, decomposes } = each;
    if (decomposes) {
      const whole = showExpr(names.expr(decomposes.whole), Infinity);
      const helpers = decomposes.helpers.map((name) => names.of(name));
      decomposed.push({ whole, helpers, first, constraints: values.length });
    }
    first += values.length;
    const text = `${values.map(constraint).join(",\n")}${at < constraints.length - 1 ? "," : ""}\n`;
    if (breaks) cached(blocks, origin, () => []).push(hashOfBlock(text));
    const end = breaks ? comment(endOfBlock(breaks), "    ") : "";
    body.push({
      text: comment(origin, "    ", 2) + text + end,
      statements: values.length,
      span: own,
      owner,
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
    void search.push({ text: show(statement), statements: 1, span: from?.span });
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
  const declarations = (finds: boolean): Passage[] =>
    lines
      .filter(({ kind, unwritten }) => !unwritten && (kind === "find") === finds)
      .map((line) => ({
        text: declare(line),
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
    declarations(false),
    declarations(true),
    search,
    [{ text: "such that\n" }, ...(body.length > 0 ? body : plain([`${constraint(TRUE)}\n`]))],
  ];
  const passages = sections
    .filter((section) => section.some(({ text }) => text))
    .flatMap((section, at) => (at > 0 ? [{ text: "\n" }, ...section] : section));
  const origins = storeOrigins(spec, passages);
  const decompositions = storeDecompositions(passages.map(({ text }) => text).join(""), decomposed);
  const globals = storeGlobals(refinement, manifest, decomposed);
  const version = globals ? Math.max(manifest.version, 4) : manifest.version;
  const stored = { ...manifest, version, origins, decompositions, globals, search: phases };
  return [...passages, ...plain(["\n", writeManifest(stored)])];
}

export const writeModel = (
  refinement: Refinement,
  model: RefinedModel,
  identity: Identity,
): string =>
  passagesOf(refinement, model, identity)
    .map(({ text }) => text)
    .join("");
