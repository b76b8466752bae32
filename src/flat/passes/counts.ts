/** "Some variable has this value" as one count, in place of a Boolean for each variable and a clause. */
import type { Constraint } from "../constraints.js";
import { forEachVariable } from "../facts.js";
import { nextId, type FlatModel } from "../model.js";
import { isFixed, type Variable } from "../variables.js";

/** Below this many, the Booleans cost little to read and to copy. */
const FEWEST = 32;

const isLong = (c: Constraint): c is Constraint<"clause"> =>
  c.kind === "clause" && c.positive.length >= FEWEST;

/** The tests for equality by their truths, and which of those have one use. */
function testsIn({ constraints, search, outputs }: FlatModel) {
  const mentions = new Map<Variable, number>();
  const note = (variable: Variable): void => {
    if (variable.sort === "bool") mentions.set(variable, (mentions.get(variable) ?? 0) + 1);
  };
  [...search, ...outputs].forEach(note);
  for (const constraint of constraints) forEachVariable(constraint, note);
  const tests = new Map<Variable, Constraint<"test">>();
  for (const c of constraints)
    if (c.kind === "test" && c.relation === "eq" && !isFixed(c.truth)) tests.set(c.truth, c);
  return { tests, isUsedOnce: (truth: Variable): boolean => mentions.get(truth) === 2 };
}

/** The solutions stay the same, each once. No pass may follow this one. */
export function withCounts(flat: FlatModel): FlatModel {
  if (!flat.constraints.some(isLong)) return flat;
  const { tests, isUsedOnce } = testsIn(flat);
  const spared = new Set<Variable>();
  const added: Variable[] = [];
  const declare = (sort: Variable["sort"], most: number, span: Variable["span"]): Variable => {
    const id = nextId(flat) + added.length;
    const variable: Variable = { id, sort, domain: [[0n, BigInt(most)]], span };
    added.push(variable);
    return variable;
  };
  const counted = (clause: Constraint<"clause">): Constraint[] => {
    const { positive, negative, span } = clause;
    const own = positive.flatMap((each) => tests.get(each) ?? []);
    const value = own[0]?.value;
    const operands = [...new Set(own.map(({ operand }) => operand))];
    if (value === undefined || operands.length < positive.length) return [clause];
    if (own.some((test) => test.value !== value)) return [clause];
    const idle = positive.filter(isUsedOnce);
    if (idle.length < FEWEST) return [clause];
    for (const each of idle) spared.add(each);
    const result = declare("int", operands.length, span);
    const occurs = negative.length > 0 ? declare("bool", 1, span) : undefined;
    const truth = occurs ?? clause.truth;
    return [
      { kind: "count", operands, value, result, span },
      { kind: "linear", relation: "le", terms: [[-1n, result]], total: -1n, truth, span },
      ...(occurs ? [{ ...clause, positive: [occurs] }] : []),
    ];
  };
  const constraints = flat.constraints.flatMap((each) => (isLong(each) ? counted(each) : each));
  return {
    ...flat,
    variables: flat.variables.filter((variable) => !spared.has(variable)).concat(added),
    constraints: constraints.filter((each) => each.kind !== "test" || !spared.has(each.truth)),
  };
}
