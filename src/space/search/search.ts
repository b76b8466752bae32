/** The order in which a model's variables are searched. */
import { hasVaryingLength } from "../../algebra/lists.js";
import { statementsOf } from "../../check/specification.js";
import { refine } from "../../refine/engine/rewrite.js";
import { keyOf } from "../../refine/forms/order.js";
import { refineRestated } from "../../refine/layout/stand-ins.js";
import type { Encoding, Variable } from "../../refine/layout/variables.js";
import { total } from "../../refine/loops/partiality.js";
import { unchecked, type Scope } from "../../refine/scope.js";
import { leavesOf } from "../../rules/layout.js";
import { isOp, typeOf } from "../../syntax/build.js";
import { isPrime } from "../../syntax/prime.js";
import { contains, isStatic, mentions, visit } from "../../syntax/traverse.js";
import type { Expr } from "../../syntax/tree.js";
import { itemType, type Type } from "../../syntax/types.js";
import { branchesByLeaf } from "./branches.js";
import { flagOrders, setFirst } from "./flags.js";
import { searchesOfGlobals, type Branches } from "./globals.js";
import { aimsOf, hintsOf, type HintKind, type Problem } from "./hints.js";
import { nearnessOrders } from "./nearness.js";
import { peaksOf } from "./peaks.js";
import { rosterOrders } from "./rosters.js";
import type { Point } from "../point.js";
import type { Space } from "../space.js";

const isScalars = (type: Type): boolean =>
  type.kind === "matrix"
    ? isScalars(itemType(type, 1))
    : ["int", "bool", "enum", "unnamed"].includes(type.kind);

/** Whether the solver can branch on the item's own value, and not just on the variables behind it. */
const isBranchable = (item: Expr, refined: Expr): boolean =>
  isScalars(typeOf(item)) &&
  refined.kind !== "name" &&
  !isStatic(refined) &&
  isPrime(refined) &&
  !contains(refined, hasVaryingLength);

/**
 * Every Essence′ variable, since Savile Row would optimise over the listed ones only. It also tells
 * solutions apart only by those, so without an objective the list leaves out what `findAux` declares.
 */
export function searchOrder(
  space: Space,
  point: Point,
  model: Problem & { derived: readonly Encoding[]; helpers: readonly { name: Expr }[] },
): Branches[] {
  const { refinement } = space;
  const choice = (variable: Variable): bigint =>
    variable.role === "find" ? space.choiceAt(point, variable) : space.givenAt(point, variable);
  const asked = statementsOf(refinement.spec, "branching").flatMap(({ items, span }) => {
    const scope = refinement.declarations.scope(span, choice);
    return items.map((item) => ({ item, scope, refined: refine(item, scope) }));
  });
  const auxiliary = statementsOf(refinement.spec, "find").filter((each) => each.auxiliary);
  const hidden = new Set(model.objective ? [] : auxiliary.map(({ name }) => name));
  const encodings = space.encodingsAt(point).filter(([{ variable }]) => !hidden.has(variable.name));
  const layouts = [
    ...encodings.map(([searched]) => searched),
    ...encodings.flatMap((own) => own.slice(1)),
    ...(hidden.size > 0 ? [] : model.derived),
  ].map(({ laid }) => laid.layout);
  const names = layouts.flatMap(leavesOf).map(({ name }) => name.name);
  // Trying the objective's values first would prove each bound in turn. It follows from the rest.
  const isObjective = (name: string): boolean =>
    aimsOf(model).some((aim) => aim.kind === "name" && aim.name === name);
  const branchFor = branchesByLeaf(
    refinement,
    encodings.map(([searched]) => searched),
    layouts,
  );
  const branchesOf = (listed: readonly string[]): Expr[] =>
    listed.flatMap((name) => branchFor.get(name) ?? []);
  const branchesFor = (item: Expr, refined: Expr, scope: Scope): Expr[] => {
    if (isBranchable(item, refined)) return [total(refined, scope)];
    const behind: string[] = [];
    visit(refined, (each) => each.kind === "name" && each.decision && behind.push(each.name));
    return branchesOf(behind);
  };
  const hinted = (searched: Encoding, kind: HintKind): Expr[] => {
    const scope = refinement.scopeFor(searched);
    return hintsOf(searched.held, kind, model, scope).flatMap((hint) =>
      branchesFor(hint, hint, scope),
    );
  };
  const mostConstrained = ({ variable, standIns }: Encoding): Expr[] =>
    refinement.valueBreaks.flatMap(({ labelling, inTurn, span }) => {
      if (!inTurn || labelling?.variable.name !== variable.name) return [];
      const scope = refinement.declarations.scope(span, choice);
      return branchesFor(inTurn, refineRestated(inTurn, standIns, scope), scope);
    });
  /** Trying flags as false first would fight an order that has the set ones first. */
  const leastFirst = (searched: Encoding): Expr[] => {
    const { name } = searched.variable;
    if (!refinement.valueBreaks.some(({ compared }) => compared?.includes(name))) return [];
    const scope = unchecked(refinement.scopeFor(searched));
    const key = keyOf(searched.held, scope);
    return contains(key, (each) => isOp(each, "!")) ? branchesFor(key, key, scope) : [];
  };
  const anywhere = refinement.declarations.scope(undefined, choice);
  const searchedLeaves = encodings.flatMap(([searched]) => leavesOf(searched.laid.layout));
  const nearest = nearnessOrders(refinement, anywhere);
  const unordered = searchedLeaves.filter(
    ({ name }) => !nearest.some((each) => mentions(each, name.name)),
  );
  const sorted = flagOrders(unordered, model, anywhere);
  const inTurn = encodings.flatMap(([searched]) => [
    ...mostConstrained(searched),
    ...hinted(searched, "on"),
    ...leastFirst(searched),
    ...branchesOf(
      leavesOf(searched.laid.layout)
        .map(({ name }) => name.name)
        .filter((name) => !isObjective(name)),
    ),
  ]);
  const wholes = model.constraints.map(({ value, decomposes }) => decomposes?.whole ?? value);
  const byGlobals =
    hidden.size > 0 ? [] : searchesOfGlobals(wholes, refinement.declarations.scope());
  const byPrices = encodings
    .flatMap(([searched]) => hinted(searched, "priced"))
    .map((value): Branches => ({ value, step: { leastFirst: true, standsIn: false } }));
  const byPeaks = peaksOf(model)
    .filter((peaks) => isBranchable(peaks, peaks))
    .map((peaks): Branches => ({
      value: total(peaks, anywhere),
      step: { leastFirst: false, greatestDown: true, standsIn: false },
    }));
  const guided = [...byPrices, ...byGlobals, ...byPeaks];
  const items = [
    ...new Set([
      ...asked.flatMap(({ item, refined, scope }) => branchesFor(item, refined, scope)),
      ...guided.map(({ value }) => value),
      ...nearest.flatMap((each) => branchesFor(each, each, anywhere)),
      ...sorted.map(({ branches }) => branches),
      ...encodings
        .flatMap(([searched]) => hinted(searched, "cheapest"))
        .filter((hint) => !sorted.some(({ name }) => mentions(hint, name))),
      ...rosterOrders(searchedLeaves, model, anywhere),
      ...(nearest.length + sorted.length + guided.length + asked.length > 0
        ? []
        : setFirst(searchedLeaves, model, anywhere)),
      ...inTurn,
      ...branchesOf([...names.filter((name) => !isObjective(name)), ...names]),
      ...(hidden.size > 0 ? [] : model.helpers.map(({ name }) => name)),
    ]),
  ];
  return items.map((value) => guided.find((each) => each.value === value) ?? { value });
}
