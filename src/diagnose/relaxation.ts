/** A part of a specification, as a specification of its own that can be refined and solved. */
import { core } from "../check/expressions.js";
import { statementsOf, type Specification, type StatementOf } from "../check/specification.js";
import { writeModel } from "../emit/text.js";
import { setOf, type Value } from "../evaluate/values.js";
import { literalOf } from "../refine/literals.js";
import type { RuleSet } from "../rules/rule-set.js";
import { solvePrime } from "../solve/prime.js";
import { timedOut, type Outcome, type PrimeOptions } from "../solve/run.js";
import { deadlineAfter, secondsUntil, unlessLate } from "../engines/time-limit.js";
import { assemble } from "../space/assemble.js";
import { Refinement } from "../space/refinement.js";
import { Space } from "../space/space.js";
import { comprehension, freshVariable, typeOf } from "../syntax/build.js";
import { cached, type NonEmpty } from "../syntax/containers.js";
import { freeNames } from "../syntax/traverse.js";
import type { Expr, Qualifier, Statement } from "../syntax/tree.js";
import { compound, eraseType } from "../syntax/types.js";
import type { Instance } from "../translate/instance.js";
import { openModel } from "../translate/model.js";
import { showPrimeParameters } from "../translate/prime.js";
import type { Requirement, Step } from "./requirements.js";

export interface Relaxation {
  readonly finds: readonly StatementOf<"find">[];
  readonly requirements: readonly Requirement[];
}

const qualifierOf = (step: Step): Qualifier =>
  step.kind === "let"
    ? step
    : {
        kind: "let",
        pattern: step.pattern,
        value: literalOf(step.value, eraseType(typeOf(step.pattern))),
      };

/** Values of one loop stay one loop, over a constant set, so that many of them refine as quickly as one. */
function statementsFor(siblings: NonEmpty<Requirement>): Statement[] {
  const [{ steps, test, whole: span }] = siblings;
  const constraint = (qualifiers: readonly Qualifier[]): Statement => ({
    kind: "constraint",
    span,
    value: qualifiers.length > 0 ? core("and", comprehension(qualifiers, test)) : test,
  });
  const last = steps.at(-1);
  if (siblings.length === 1 || last?.kind !== "at") return [constraint(steps.map(qualifierOf))];
  const values = siblings.flatMap(({ steps: own }): Value[] => {
    const step = own.at(-1);
    return step?.kind === "at" ? [step.value] : [];
  });
  const type = compound("set", eraseType(typeOf(last.pattern)));
  const source = freshVariable("chosen", type);
  return [
    {
      kind: "letting",
      name: source.name,
      nameSpan: span,
      span,
      value: literalOf(setOf(values), type),
    },
    constraint([
      ...steps.slice(0, -1).map(qualifierOf),
      { kind: "from", pattern: last.pattern, source },
    ]),
  ];
}

function siblingsAmong(requirements: readonly Requirement[]): NonEmpty<Requirement>[] {
  const groups = new Map<Expr, Map<Step | undefined, [Requirement, ...Requirement[]]>>();
  for (const each of requirements) {
    const byStep = cached(groups, each.test, () => new Map());
    const outer = each.steps.at(-2);
    const group = byStep.get(outer);
    if (group) group.push(each);
    else byStep.set(outer, [each]);
  }
  return [...groups.values()].flatMap((byStep) => [...byStep.values()]);
}

/** The decision variables that the requirements mention, directly or through lettings. */
export function findsUsedBy(
  spec: Specification,
  requirements: readonly Requirement[],
): StatementOf<"find">[] {
  const tests = new Set(requirements.map(({ test }) => test));
  const names = new Set([...tests].flatMap((test) => [...freeNames(test)]));
  for (const { name, value } of statementsOf(spec, "letting").toReversed())
    if (names.has(name)) for (const used of freeNames(value)) names.add(used);
  return statementsOf(spec, "find").filter(({ name }) => names.has(name));
}

function specificationOf(spec: Specification, { finds, requirements }: Relaxation): Specification {
  const shared = statementsOf(spec, "given", "letting", "domain", "enum", "unnamed", "where");
  const constraints = siblingsAmong(requirements).flatMap(statementsFor);
  return { ...spec, statements: [...shared, ...finds, ...constraints] };
}

/** Looks for one solution, with the recommended model. */
export async function solveRelaxation(
  spec: Specification,
  instance: Instance,
  rules: RuleSet,
  relaxation: Relaxation,
  options: PrimeOptions,
): Promise<Outcome> {
  const deadline = deadlineAfter(options.timeLimit);
  const name = `a model of part of ${spec.source.name}`;
  const prepared = unlessLate(deadline, () => {
    const refinement = new Refinement(specificationOf(spec, relaxation), rules, {
      symmetryBreaking: true,
      unnamedSymmetryBreaking: "none",
      instances: [instance.environment],
    });
    const space = new Space(refinement, false, []);
    const model = {
      name,
      text: writeModel(refinement, assemble(space, space.recommended()), { id: "" }),
    };
    return { model, text: showPrimeParameters(openModel(model).encode(instance)) };
  });
  if (!prepared) return timedOut(0);
  const { model, text } = prepared;
  return solvePrime(model, { name, text }, { ...options, timeLimit: secondsUntil(deadline) });
}
