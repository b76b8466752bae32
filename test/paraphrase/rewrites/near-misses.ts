/** Small changes that probably change the meaning. Only the evaluator can tell whether one did. */
import { isOp, operation } from "../../../src/syntax/build.js";
import type { Edit, Rewrite } from "../draft.js";
import { joined, written } from "../writing.js";
import { comparisonOf, ofIntegers, plus } from "./comparisons.js";
import { ofLoops } from "./loops.js";
import { constraintsOf, instead } from "./statements.js";

const NEARBY = {
  "=": ["<=", ">="],
  "!=": ["<=", "<"],
  "<": ["<=", "!="],
  "<=": ["<", "="],
  ">": [">=", "!="],
  ">=": [">", "="],
} as const;

export const SLIPS: Record<string, Rewrite> = {
  "shift a bound": ofIntegers(({ op, left, right }, { random }) =>
    operation(op, [left, plus(right, random.pick([1, -1] as const))]),
  ),
  "change a comparison": ofIntegers(({ op, left, right }, { random }) =>
    operation(random.pick(NEARBY[op]), [left, right]),
  ),
  "drop a guard": ofLoops(["and", "or", "sum"], (loop) => {
    const at = loop.qualifiers.findIndex((each, place) => place > 0 && each.kind === "if");
    return at > 0 && written({ ...loop, qualifiers: loop.qualifiers.toSpliced(at, 1) });
  }),
  "drop a condition": (expr) => isOp(expr, "->") && !!comparisonOf(expr.args[0]) && expr.args[1],
  "drop an operand": (expr, { random }) =>
    (isOp(expr, "/\\") || isOp(expr, "\\/")) &&
    joined(expr.op, expr.args.toSpliced(random.between(0, expr.args.length - 1), 1)),
  "mistake the quantifier": ofLoops(["and", "or"], (loop) =>
    written({ ...loop, op: loop.op === "and" ? "or" : "and" }),
  ),
  "skip a value of a loop": ofLoops(["and", "or", "sum"], (loop, _, { draft }) => {
    const [first] = loop.qualifiers;
    const [variable] = first?.kind === "binder" && first.domain ? first.patterns : [];
    const isCounter = draft.sites.some(
      ({ expr }) =>
        expr.kind === "name" &&
        variable?.kind === "name" &&
        expr.name === variable.name &&
        draft.kindOf(expr) === "int",
    );
    if (!variable || !isCounter) return undefined;
    const test = operation("!=", [variable, { kind: "int", value: 2 }]);
    return written({ ...loop, qualifiers: [...loop.qualifiers, { kind: "if", test }] });
  }),
};

export const OMISSIONS: Record<string, Edit> = {
  "drop a constraint": (draft, random) => {
    const all = constraintsOf(draft);
    return all.length > 0 ? instead(draft, random.pick(all), []) : undefined;
  },
};
