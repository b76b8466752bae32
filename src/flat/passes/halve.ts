/**
 * Half-reification. In `x < y \/ y < z` each comparison's Boolean only ever helps by being true, so it
 * need only imply its comparison. The model's own variables keep their solutions, but such a Boolean
 * is then free wherever it is not needed, and a solver may find one solution many times.
 */
import { negation, type Constraint } from "../constraints.js";
import { forEachVariable } from "../facts.js";
import type { FlatModel } from "../model.js";
import { isFixed, type Variable } from "../variables.js";

/** A variable's context: its constraints still hold if it rises, or if it falls, or it matters both ways. */
const RISES = 1;
const FALLS = 2;
const BOTH = RISES | FALLS;

const reversed = (context: number): number => (context === BOTH ? BOTH : BOTH - context);

interface Usage {
  context: number;
  /** How often a constraint other than its definition mentions it. */
  uses: number;
  /** It is used outside clauses, where its negation could not take its place. */
  pinned: boolean;
}

function usagesIn({ variables, constraints, search, outputs }: FlatModel): Map<Variable, Usage> {
  const usages = new Map<Variable, Usage>(
    variables.map((each) => [each, { context: isFixed(each) ? BOTH : 0, uses: 0, pinned: false }]),
  );
  const note = (variable: Variable, context: number, pinned = false): void => {
    const usage = usages.get(variable);
    if (!usage) return;
    usage.context |= context;
    usage.uses++;
    usage.pinned ||= pinned;
  };
  const pass = (constraint: Constraint): void => {
    const { defines } = constraint;
    const context = defines ? usages.get(defines)?.context || BOTH : RISES;
    const isReified = "truth" in constraint && constraint.truth !== undefined;
    if (constraint.kind === "view" && defines) note(constraint.flag, context, true);
    else if (constraint.kind === "linear" && constraint.truth && constraint.half) {
      note(constraint.truth, FALLS, true);
      pass({ ...constraint, truth: undefined });
    } else if (isReified !== (defines !== undefined)) {
      forEachVariable(constraint, (each) => each !== defines && note(each, BOTH));
    } else if (constraint.kind === "clause") {
      for (const each of constraint.positive) note(each, context);
      for (const each of constraint.negative) note(each, reversed(context));
    } else if (constraint.kind === "all") {
      for (const each of constraint.operands) note(each, context);
    } else if (constraint.kind === "linear" && constraint.relation === "le") {
      for (const [coefficient, each] of constraint.terms)
        note(each, coefficient < 0n ? context : reversed(context));
    } else forEachVariable(constraint, (each) => each !== defines && note(each, BOTH));
  };
  for (const variable of [...search, ...outputs]) note(variable, BOTH);
  constraints.filter(({ defines }) => !defines).forEach(pass);
  constraints
    .filter(({ defines }) => defines)
    .reverse()
    .forEach(pass);
  return usages;
}

/** The direction of a connective's definition that its context needs, as plain clauses. */
function clausesFor(
  constraint: Constraint<"clause" | "all">,
  truth: Variable,
  rises: boolean,
): Constraint<"clause">[] {
  const clause = (
    positive: readonly Variable[],
    negative: readonly Variable[],
  ): Constraint<"clause"> => ({
    kind: "clause",
    positive,
    negative,
    span: constraint.span,
  });
  if (constraint.kind === "all") {
    const { operands } = constraint;
    return rises ? operands.map((each) => clause([each], [truth])) : [clause([truth], operands)];
  }
  const { positive, negative } = constraint;
  if (rises) return [clause(positive, [...negative, truth])];
  return [
    ...positive.map((each) => clause([truth], [each])),
    ...negative.map((each) => clause([truth, each], [])),
  ];
}

/** The clause with these variables standing for their own negations. */
function withOpposites(
  clause: Constraint<"clause">,
  turned: ReadonlySet<Variable>,
): Constraint<"clause"> {
  const isTurned = (variable: Variable): boolean => turned.has(variable);
  const isKept = (variable: Variable): boolean => !turned.has(variable);
  const { positive, negative } = clause;
  if (positive.every(isKept) && negative.every(isKept)) return clause;
  return {
    ...clause,
    positive: [...positive.filter(isKept), ...negative.filter(isTurned)],
    negative: [...negative.filter(isKept), ...positive.filter(isTurned)],
  };
}

/** The same solutions on the outputs, but not each once. No pass may follow this one. */
export function halved(flat: FlatModel, what: "comparisons" | "all" = "all"): FlatModel {
  const usages = usagesIn(flat);
  // A conjunction that stays whole cannot take an operand's negation.
  const conjoined = new Set(
    flat.constraints.flatMap((each) =>
      what !== "all" && each.kind === "all" ? each.operands : [],
    ),
  );
  const turned = new Set<Variable>();
  const constraints = flat.constraints.flatMap((constraint): Constraint | Constraint[] => {
    const truth = constraint.defines;
    const usage = truth?.sort === "bool" ? usages.get(truth) : undefined;
    if (!truth || (usage?.context !== RISES && usage?.context !== FALLS)) return constraint;
    const rises = usage.context === RISES;
    if (constraint.kind === "clause" || constraint.kind === "all")
      return what === "all" ? clausesFor(constraint, truth, rises) : constraint;
    // A test against a constant costs a solver nothing, and only clauses can take a negation as it is.
    if (constraint.kind !== "linear") return constraint;
    if (!rises && (usage.pinned || conjoined.has(truth))) return constraint;
    if (!rises) turned.add(truth);
    return { ...(rises ? constraint : negation(constraint)), half: true, defines: undefined };
  });
  return {
    ...flat,
    constraints: constraints.map((each) =>
      each.kind === "clause" ? withOpposites(each, turned) : each,
    ),
  };
}

const isImplication = (c: Constraint): c is Constraint<"clause"> =>
  c.kind === "clause" &&
  !c.truth &&
  c.negative.length > 0 &&
  c.positive.length + c.negative.length === 2;

/**
 * `g -> x < y` as one constraint, with no Boolean for the comparison. This leaves no variable free, so it
 * keeps the number of solutions. No pass but `halved` may follow it.
 */
export function withImplications(flat: FlatModel): FlatModel {
  if (!flat.constraints.some(isImplication)) return flat;
  const usages = usagesIn(flat);
  const comparisons = new Map<Variable, Constraint<"linear">>();
  for (const constraint of flat.constraints) {
    const { defines } = constraint;
    const usage = defines && usages.get(defines);
    if (
      constraint.kind === "linear" &&
      constraint.truth &&
      usage?.uses === 1 &&
      usage.context !== BOTH
    )
      comparisons.set(constraint.truth, constraint);
  }
  const spared = new Set<Variable | undefined>();
  const implication = (
    premise: Variable | undefined,
    truth: Variable | undefined,
    holds: boolean,
  ): Constraint | undefined => {
    const comparison = truth && comparisons.get(truth);
    // Chuffed misreads an implication from a premise that is known to be false.
    if (!premise || isFixed(premise) || !comparison || comparisons.has(premise)) return undefined;
    spared.add(truth);
    const stated = holds ? comparison : negation(comparison);
    return { ...stated, truth: premise, half: true, defines: undefined };
  };
  const constraints = flat.constraints.map((constraint) => {
    if (!isImplication(constraint)) return constraint;
    const { positive, negative } = constraint;
    const [first, second] = negative;
    return (
      implication(first, positive[0], true) ??
      implication(first, second, false) ??
      implication(second, first, false) ??
      constraint
    );
  });
  return {
    ...flat,
    variables: flat.variables.filter((variable) => !spared.has(variable)),
    constraints: constraints.filter(({ defines }) => !spared.has(defines)),
  };
}
