/** The words in which `check-rules` reports its verdicts. */
import type { Verdict } from "./check.js";
import { BOUNDS } from "./outcome.js";

const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

const total = (verdicts: readonly Verdict[], field: "instances" | "cases" | "tooLarge"): number =>
  verdicts.reduce((sum, verdict) => sum + verdict[field], 0);

const NOUNS = {
  representation: "representation",
  rewrite: "rewrite",
  attribute: "attribute rule",
  reformulation: "reformulation",
  implied: "implied constraint",
  streamliner: "streamliner",
};

/** As in "1 representation, 2 rewrites (1,200 cases)". */
export function describeChecked(verdicts: readonly Verdict[]): string {
  const kinds = Object.entries(NOUNS).flatMap(([kind, noun]) => {
    const { length } = verdicts.filter((verdict) => verdict.kind === kind);
    return length > 0 ? counted(length, noun) : [];
  });
  return `${kinds.join(", ") || "no rules"} (${counted(total(verdicts, "cases"), "case")})`;
}

export function summarise(verdicts: readonly Verdict[]): string {
  const failed = verdicts.filter(({ failure }) => failure).length;
  const [instances, tooLarge] = [total(verdicts, "instances"), total(verdicts, "tooLarge")];
  return [
    `Checked ${describeChecked(verdicts)}: ${failed ? `${failed} failed` : "all passed"}.`,
    "The check is bounded, so it is not a proof. It is exhaustive on each instance within these bounds:",
    "  element domains  up to 4 values, among them empty, Boolean, tuple and nested domains",
    `  attributes       values from 0 to ${BOUNDS.attribute}, and up to 2 beyond those that a pattern requires`,
    "  operands         integers from -1 to 4, and collections of up to 3 members",
    `  one instance     up to ${counted(BOUNDS.assignments, "assignment")} to parts, or ${counted(BOUNDS.cases, "combination")} of operands`,
    "A pattern's functions, such as ?f(i), have too many values to list, so those are sampled.",
    `It searched ${counted(instances, "instance")}, and left out ${tooLarge.toLocaleString("en")} as too large.`,
  ].join("\n");
}
