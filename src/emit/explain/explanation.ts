/** What `explain` prints: the choices on offer, and how a model was derived. */
import { ONE, plus, times } from "../../algebra/scalars.js";
import { hasObjective, statementsOf } from "../../check/specification.js";
import {
  asFunctions,
  compileNeighbourhood,
  fittingsOf,
} from "../../rules/neighbourhoods/groups.js";
import { unlessTooLarge } from "../../refine/growth.js";
import { nthChoices } from "../../refine/layout/options.js";
import type { Encoding } from "../../refine/layout/variables.js";
import { sizeOf } from "../../refine/loops/extent.js";
import type { Scope } from "../../refine/scope.js";
import { describeNearMiss } from "../../reformulate/near-misses.js";
import { describe } from "../../space/assemble.js";
import { nth, type Axis } from "../../space/axis.js";
import type { Point } from "../../space/point.js";
import type { Share, Space } from "../../space/space.js";
import type { Assumed } from "../../streamline/streamliners.js";
import { valueHints } from "../../symmetry/values/hints.js";
import { locate } from "../../syntax/diagnostic.js";
import { asPrime } from "../../syntax/prime.js";
import { showDomain, showExpr } from "../../syntax/print/printer.js";
import type { Domain, Expr } from "../../syntax/tree.js";
import { accountOf, flatten, place, spelt } from "./account.js";
import { neat } from "../contents.js";
import { showCount, showEstimate, showTable } from "./summary.js";

/** How many choices of one variable are listed. */
const LISTED = 40n;
/** Longer expressions are cut short. */
const LONGEST = 600;

/** The number of Essence′ variables, in terms of the parameters. */
function variablesOf({ laid }: Encoding, scope: Scope): string {
  const cells = (domain: Domain): Expr =>
    domain.kind === "matrix"
      ? times([sizeOf(domain.items[0], scope), cells(domain.items[1])])
      : ONE;
  return showExpr(spelt(neat(asPrime(plus([...laid.declared.values()].map(cells))), scope)));
}

function subjectOf({ of }: Share): string {
  if ("span" in of)
    return `${of.kind === "constraint" ? "the constraint" : "the objective"} on line ${locate(of.span).line}`;
  if (of.part === "encoding") return `the encoding of ${of.variable}`;
  return of.part === "variables"
    ? `the variables and structure of ${of.variable}`
    : `channelling ${of.variable}`;
}

/** The whole model's estimate, and its largest part. */
function costCells(space: Space, point: Point): [cost: string, largest: string] {
  const shares = unlessTooLarge(() => space.costsAt(point));
  if (!shares) return ["", "too large to write out"];
  const total = shares.reduce((sum, { cost }) => sum + cost, 0);
  const [largest] = shares.toSorted((a, b) => b.cost - a.cost);
  if (!largest || total === 0) return ["0", ""];
  return [
    showEstimate(total),
    `${subjectOf(largest)} (${Math.round((100 * largest.cost) / total)}%)`,
  ];
}

function explainAxis(space: Space, axis: Axis): string {
  const { variable, count } = axis;
  const scope = space.refinement.declarations.scope();
  const best = space.choiceAt(space.recommended(), variable);
  const numbers = Array.from({ length: Number(count < LISTED ? count : LISTED) }, (_, at) =>
    nth(axis, BigInt(at)),
  );
  const encodings = [...new Set([best, ...numbers])].map(variable.encoding);
  const rows = encodings.map((each) => [
    `  ${each.number === best ? "*" : " "} ${describe(each)}`,
    variablesOf(each, scope),
    ...costCells(space, space.searching(space.recommended(), axis, each.number)),
  ]);
  const used = new Set(
    encodings.flatMap(({ number }) =>
      flatten(nthChoices(variable.menus, number)).map(({ candidate }) => candidate.representation),
    ),
  );
  const notes = [...used].map(
    ({ pattern, name, data, span }) =>
      `    ${name} (${pattern.kind}): ${data.doc} [${place(span)}]\n`,
  );
  const more = count > encodings.length ? `    and ${count - BigInt(encodings.length)} more\n` : "";
  return `${variable.name} : ${showDomain(variable.domain)}\n\n${showTable([["    choice", "variables", "cost", "largest part"], ...rows], [2])}${more}\n${notes.join("")}`;
}

function explainImplied(space: Space): string[] {
  const chosen = space.impliedAt(space.recommended());
  const lines = space.refinement.implications.map((each) => {
    const { data, span } = each.consequence.rule;
    return `  ${chosen.includes(each) ? "*" : " "} ${each.name}${data.doc ? `: ${data.doc}` : ""} [${place(span)}]\n`;
  });
  return lines.length > 0
    ? [`Implied constraints, which a model may add\n\n${lines.join("")}`]
    : [];
}

function explainNearMisses({ refinement }: Space): string[] {
  const entries = refinement.nearMisses().map((miss) => {
    const { message, remedy } = describeNearMiss(miss);
    const sites = miss.sources.flatMap((piece) => refinement.siteStating(piece) ?? []);
    const lines = [...new Set(sites.map(({ span }) => locate(span).line))];
    const met = `the rest of what it needs is on ${lines.length > 1 ? "lines" : "line"} ${lines.join(", ")}`;
    return `    ${message} [${place(miss.rule.span)}]\n      ${met}\n      ${remedy}\n`;
  });
  return entries.length > 0 ? [`Near misses\n\n${entries.join("")}`] : [];
}

function explainValues({ refinement }: Space): string[] {
  const entries = valueHints(refinement.spec).map(
    ({ message, remedy, span }) => `    ${message} [${place(span)}]\n      ${remedy}\n`,
  );
  return entries.length > 0 ? [`Interchangeable values\n\n${entries.join("")}`] : [];
}

function explainNeighbourhoods({ refinement: { spec, declarations } }: Space): string[] {
  if (!hasObjective(spec)) return [];
  const rules = declarations.session.rules.files.flatMap(({ path, text, neighbourhoods }) => {
    const source = { name: path, text };
    return neighbourhoods.map((data) => ({
      data,
      source,
      rule: compileNeighbourhood(source, data),
    }));
  });
  const lines = statementsOf(spec, "find").flatMap(({ name, domain }) =>
    rules.flatMap(({ data, source, rule }) =>
      fittingsOf(rule, asFunctions(domain)).map(({ at }) => {
        const subject = at.length > 0 ? `inside ${name}` : name;
        const span = { source, start: data.at, end: data.at + 1 };
        return `    ${data.name}(${subject})${data.doc ? `: ${data.doc}` : ""} [${place(span)}]\n`;
      }),
    ),
  );
  return lines.length > 0
    ? [`Neighbourhoods, in which solve improves a solution\n\n${lines.join("")}`]
    : [];
}

export function explainChoices(space: Space): string {
  const axes = space.axes.filter(({ variable }) => variable.menus.length > 0);
  const channelling = space.channelling ? "with" : "without";
  const total = `${showCount(space.count)} ${channelling} channelling.${axes.length + space.switches.length > 0 ? " * marks the recommended choice.\nA cost is the estimate for the whole model, with the other choices as recommended." : ""}\n`;
  return [
    ...axes.map((axis) => explainAxis(space, axis)),
    ...explainImplied(space),
    ...explainNearMisses(space),
    ...explainValues(space),
    ...explainNeighbourhoods(space),
    total,
  ].join("\n");
}

function labelled(label: string, expr: Expr, margin: string): string {
  const text = showExpr(expr, 100 - Math.min(margin.length, 30) - label.length);
  const shown = text.length > LONGEST ? `${text.slice(0, LONGEST)} …` : text;
  return `${margin}${label}${shown.replaceAll("\n", `\n${margin}${" ".repeat(label.length)}`)}\n`;
}

export function explainDerivation(
  space: Space,
  point: Point,
  streamliners: readonly Assumed[] = [],
): string {
  const { representations, pieces } = accountOf(space, point, streamliners);
  const chosen = representations.map(({ name, variable, rule, before, given, after }) =>
    [
      `  ${name}, for ${variable} [${place(rule)}]\n`,
      `    before: ${before}\n`,
      ...given.map((span) => `    given:  line ${locate(span).line}\n`),
      `    after:  ${after.join("\n            ")}\n`,
    ].join(""),
  );
  const derived = pieces.map(({ subject, steps, result }) => {
    const lines = steps.map(({ rule, before, after, depth }) => {
      const margin = "  ".repeat(depth + 1);
      return `${margin}${rule.name} [${place(rule.span)}]\n${labelled("before: ", before, `${margin}  `)}${labelled("after:  ", after, `${margin}  `)}`;
    });
    return `${subject}\n${lines.join("")}${labelled("result: ", result, "  ")}`;
  });
  return [...(chosen.length > 0 ? [`Representations\n${chosen.join("")}`] : []), ...derived].join(
    "\n",
  );
}
