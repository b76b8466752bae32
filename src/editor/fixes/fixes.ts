/** Quick fixes. Each is tried on a copy of the file, and offered only if it leaves no error in its place. */
import type { Source } from "../../syntax/diagnostic.js";
import { touches } from "../analysis.js";
import { applied, type Edit } from "../edits.js";
import type { Problem, Range } from "../problems.js";
import { ADVICE } from "./advice.js";
import { MISTAKES } from "./mistakes.js";
import type { Fix, Subject } from "./remedy.js";

/** Where each edit's new text comes to lie. */
function rangesAfter(edits: readonly Edit[]): Range[] {
  const ranges: Range[] = [];
  let shift = 0;
  for (const { start, end, text } of edits) {
    ranges.push({ start: start + shift, end: start + shift + text.length });
    shift += text.length - (end - start);
  }
  return ranges;
}

/** `check` gives the problems of a text like the subject's. */
export function fixFor(
  problem: Problem,
  subject: Subject,
  check: (source: Source) => Problem[],
): Fix | undefined {
  const { source } = subject;
  const errorsIn = (text: string): Problem[] =>
    check({ ...source, text }).filter(({ severity }) => severity === "error");
  const cures = ({ edits }: Fix): boolean => {
    const errors = errorsIn(applied(source.text, edits));
    // Advice is given only on a sound file. One error of syntax, though, may have hidden others.
    if (problem.severity === "hint") return errors.length === 0;
    const changed = rangesAfter(edits);
    return !errors.some(({ start }) => changed.some((range) => touches(range, start)));
  };
  for (const [pattern, propose] of [...MISTAKES, ...ADVICE]) {
    const words = pattern.exec(problem.message)?.slice(1);
    const fix = words && propose({ problem, subject, words, errorsIn }).find(cures);
    if (fix) return fix;
  }
  return undefined;
}
