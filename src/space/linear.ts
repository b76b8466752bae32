/**
 * Linear models. Where the objective adds up given costs and every constraint is a sum or a clause, the
 * relaxation bounds the objective well. Such a model is worth several times its size, but only as a whole,
 * so no choice for one variable shows that.
 */
import { lengthEstimate } from "../algebra/estimate.js";
import { entriesOf, isFlag, rowsOf, type Entry } from "../algebra/rows.js";
import type { Environment } from "../evaluate/evaluate.js";
import { hasItems, isInt, isTuple, type Value } from "../evaluate/values.js";
import { unlessTooLarge } from "../refine/growth.js";
import type { Encoding } from "../refine/layout/variables.js";
import type { Scope } from "../refine/scope.js";
import { leavesOf } from "../rules/layout.js";
import { comprehension, isOp } from "../syntax/build.js";
import { cached } from "../syntax/containers.js";
import { contains, freeNames } from "../syntax/traverse.js";
import type { Expr } from "../syntax/tree.js";
import type { Axis } from "./axis.js";
import { costOrInfinity } from "./cost.js";
import { isChannelled, type Point } from "./point.js";
import type { RefinedSite } from "./refinement.js";
import type { Site } from "./sites/sites.js";
import { costTerms } from "./search/hints.js";
import type { Space } from "./space.js";

/** Each change is weighed with the whole model, which takes the square of their number. */
const MOST_CHANGES = 8;

/** Chuffed has no integer past this, and the other solvers none past about four times as much. */
const WIDEST = 5e8;

const readsTable = (expr: Expr): boolean => contains(expr, (each) => isOp(each, "index"));

const magnitudes = new WeakMap<object, number>();

/** Of the integers anywhere in the value. */
function greatestMagnitude(value: Value | undefined): number {
  if (isInt(value)) return Math.abs(Number(value));
  if (!isTuple(value) && !hasItems(value)) return 1;
  const items = isTuple(value) ? value : value.items;
  return cached(magnitudes, value, () =>
    items.reduce<number>((most, item) => Math.max(most, greatestMagnitude(item)), 0),
  );
}

/** A solver bounds a sum as if every flag were set, which may be past its range where a lookup is not. */
function fitsSolvers(costs: readonly Entry[], instance: Environment, scope: Scope): boolean {
  const magnitudeOf = (factor: Expr): number => {
    if (factor.kind === "int") return Math.abs(Number(factor.value));
    const givens = [...freeNames(factor)].map((name) => scope.session.parameters.get(name) ?? name);
    return Math.max(1, ...givens.map((name) => greatestMagnitude(instance.get(name))));
  };
  const reaches = costs.map(({ qualifiers, variable, factors }) =>
    factors.reduce(
      (product, factor) => product * magnitudeOf(factor),
      lengthEstimate(comprehension(qualifiers, variable), scope),
    ),
  );
  return reaches.reduce((sum, reach) => sum + reach, 0) <= WIDEST;
}

/** The quickest tests come first, since `refined` may have to refine a site. */
export function isLinearAt(
  space: Space,
  point: Point,
  refined = (site: Site): RefinedSite => space.siteAt(point, site),
): boolean {
  const { refinement } = space;
  const aim = refinement.sites.find(({ kind }) => kind !== "constraint");
  if (!aim || aim.kind === "constraint" || isChannelled(point)) return false;
  // An implied constraint can only add to a relaxation, unless it takes the place of the specification's own.
  if (space.impliedAt(point).some(({ consequence }) => consequence.rule.data.replaces))
    return false;
  const scope = refinement.declarations.scope();
  const isLinear = ({ value }: { readonly value?: Expr }): boolean =>
    !value || !rowsOf(value, scope).includes(undefined);
  const objective = { kind: aim.kind, value: refined(aim).value };
  const others = refinement.sites.filter((site) => site !== aim);
  if (!entriesOf(objective.value, scope) || !others.every((site) => isLinear(refined(site))))
    return false;
  const costs = costTerms({ objective, constraints: others.map(refined) }).flatMap(
    ({ atom }) => entriesOf(atom, scope) ?? [],
  );
  const { instances = [] } = refinement.settings;
  return (
    costs.some(({ factors }) => factors.some(readsTable)) &&
    instances.every((instance) => fitsSolvers(costs, instance, scope)) &&
    space
      .encodingsAt(point)
      .every(([encoding]) => refinement.structure(encoding).constraints.every(isLinear))
  );
}

/**
 * The cheaper of the point, and the one with flags for each variable that needs them to be linear.
 * `choicesOf` gives those that may be recommended.
 */
export function orLinear(space: Space, point: Point, choicesOf: (axis: Axis) => bigint[]): Point {
  const { refinement } = space;
  if (refinement.sites.every(({ kind }) => kind === "constraint")) return point;
  const scope = refinement.declarations.scope();
  const hasOnlyFlags = ({ laid }: Encoding): boolean =>
    leavesOf(laid.layout).every(({ name }) => isFlag(name, scope));
  const changes = space.axes.flatMap((axis) => {
    const own = axis.variable.encoding(space.choiceAt(point, axis.variable));
    if (hasOnlyFlags(own)) return [];
    const [flagged] = choicesOf(axis)
      .flatMap((number) => unlessTooLarge(() => axis.variable.encoding(number)) ?? [])
      .filter(hasOnlyFlags)
      .sort((a, b) => a.cells - b.cells);
    return flagged ? [{ axis, own, flagged }] : [];
  });
  if (changes.length === 0 || changes.length > MOST_CHANGES) return point;
  const costAt = (each: Point): number => costOrInfinity(() => space.costAt(each));
  let best = changes.reduce(
    (changed, { axis, flagged }) => space.alike(changed, [axis], flagged.number),
    point,
  );
  // Most points fail this without the work of choosing their givens' encodings.
  const alone = (site: Site): RefinedSite =>
    refinement.siteAlone(site, (variable) => space.choiceAt(best, variable));
  if (!unlessTooLarge(() => isLinearAt(space, best, alone) && isLinearAt(space, best)))
    return point;
  for (const { axis, own } of changes) {
    const undone = space.alike(best, [axis], own.number);
    if (costAt(undone) < costAt(best)) best = undone;
  }
  return costAt(best) < costAt(point) ? best : point;
}
