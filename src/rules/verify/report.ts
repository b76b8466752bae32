/** The words in which `check-rules` reports its verdicts. */
import { formatDiagnostic, type Diagnostic } from "../../syntax/diagnostic.js";
import type { Verdict } from "./check.js";
import { BOUNDS, type Failure, type Reach } from "./outcome.js";

const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

const total = (
  verdicts: readonly Verdict[],
  field: "instances" | "sampled" | "own" | "cases" | "tooLarge",
): number => verdicts.reduce((sum, verdict) => sum + verdict[field], 0);

const NOUNS = {
  representation: "representation",
  rewrite: "rewrite",
  attribute: "attribute rule",
  reformulation: "reformulation",
  implied: "implied constraint",
  streamliner: "streamliner",
  neighbourhood: "neighbourhood",
  channel: "channel",
  global: "global form",
};

/** As in "1 representation, 2 rewrites (1,200 cases)". */
export function describeChecked(verdicts: readonly Verdict[]): string {
  const kinds = Object.entries(NOUNS).flatMap(([kind, noun]) => {
    const { length } = verdicts.filter((verdict) => verdict.kind === kind);
    return length > 0 ? counted(length, noun) : [];
  });
  return `${kinds.join(", ") || "no rules"} (${counted(total(verdicts, "cases"), "case")})`;
}

/** Each once, since a clash of names casts doubt on every rule of its file. */
export const doubtsIn = (verdicts: readonly Verdict[]): Diagnostic[] => [
  ...new Set(verdicts.flatMap(({ doubt }) => doubt ?? [])),
];

export function describeCounterexample({ counterexample }: Failure): string {
  const lines = counterexample.map((line) => `    ${line}\n`);
  return lines.length > 0 ? `  counterexample:\n${lines.join("")}` : "";
}

export const describeFailure = (failure: Failure): string =>
  `${formatDiagnostic(failure)}\n${describeCounterexample(failure)}`.trimEnd();

/** As in "Checked 2 rewrites (1,200 cases): 1 failed, 1 inconclusive." */
export function headline(verdicts: readonly Verdict[]): string {
  const failed = verdicts.filter(({ failure }) => failure).length;
  const doubted = verdicts.filter(({ doubt }) => doubt).length;
  const outcomes = [failed && `${failed} failed`, doubted && `${doubted} inconclusive`];
  return `Checked ${describeChecked(verdicts)}: ${outcomes.filter(Boolean).join(", ") || "all passed"}.`;
}

export function summarise(verdicts: readonly Verdict[], reach: Reach): string {
  const number = (field: "sampled" | "own" | "tooLarge"): string =>
    total(verdicts, field).toLocaleString("en");
  return [
    headline(verdicts),
    "The check is bounded, so it is not a proof. It is exhaustive on each instance within these bounds:",
    "  element domains  up to 4 values, among them empty, Boolean, tuple and nested domains",
    `  attributes       values from 0 to ${BOUNDS.attribute}, and up to 2 beyond those that a pattern requires`,
    "  operands         integers from -1 to 4, and collections of up to 3 members",
    `  one instance     up to ${counted(reach.assignments, "assignment")} to parts, or ${counted(BOUNDS.cases, "combination")} of operands`,
    "A pattern's functions, such as ?f(i), have too many values to list, so those are sampled.",
    `So are larger instances: of up to ${counted(reach.size, "element")}, and past each constant that a rule mentions.`,
    `It searched ${counted(total(verdicts, "instances"), "instance")}, sampled ${number("sampled")}, and left out ${number("tooLarge")} as too large.`,
    ...(reach.own ? [`Of those sampled, ${number("own")} came from your specification.`] : []),
  ].join("\n");
}
