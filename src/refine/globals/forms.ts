/**
 * Refines a global constraint by its rule file. It stays whole where some solver may take it so, and
 * lower.ts later writes out those that Essence′ lacks. Elsewhere a decomposition stands for it at once.
 */
import { hasStaticLength, isEmpty, isList, itemsOf } from "../../algebra/lists.js";
import { endsOfInterval } from "../../algebra/ranges.js";
import { and, asInt, isFalse, isTrue, minus, offset, ZERO } from "../../algebra/scalars.js";
import type { Term } from "../../check/signatures.js";
import { formsOf, type Forms, type TypedForm } from "../../globals/forms.js";
import type { Helper } from "../../globals/helpers.js";
import { entryShape, numberingsOf, shapesOf } from "../../globals/operands.js";
import { Template, type Bindings } from "../../rules/templates.js";
import { applyGlobal, isOp, typeOf } from "../../syntax/build.js";
import { cached, zip } from "../../syntax/containers.js";
import { hasNativeForm, type Global, type SearchForm, type Snippet } from "../../syntax/globals.js";
import { isStatic } from "../../syntax/traverse.js";
import type { Expr } from "../../syntax/tree.js";
import { isScalar } from "../../syntax/types.js";
import { indexDomainOf } from "../forms/matrices.js";
import { plainList } from "../loops/folds.js";
import { mapItems } from "../loops/walk.js";
import { demand, unchecked, type Scope } from "../scope.js";
import { applying, instantiate, ruleScope } from "../templates.js";
import { takesHelpers, withHelpers } from "./helpers.js";
import { paired } from "./pairing.js";
import { byQuantifying } from "./quantified.js";

const engineText = (text: string): Template => new Template({ name: text, text }, { text, at: 0 });

const FIRST_ROW = engineText("[ row | row <- ?m ][1]");
const POSITION = engineText(
  "sum([ k | (k, (key, _)) <- indexed([ pair | pair <- indexed(?m) ]), key = ?value ])",
);

const stated = (template: Template, bindings: Record<string, Expr>, scope: Scope): Expr =>
  instantiate(template, new Map(Object.entries(bindings)), new Set(), scope);

function positionIn(matrix: Expr, value: Expr, scope: Scope): Expr {
  if (isEmpty(matrix)) return ZERO;
  const index = indexDomainOf(matrix, scope);
  const low = index && endsOfInterval(index)?.low;
  if (low) return offset(minus(value, low), 1);
  // A list whose length varies is indexed from 1.
  if (!index && isList(matrix)) return value;
  return stated(POSITION, { "?m": matrix, "?value": value }, unchecked(scope));
}

/** The operands as globals/operands.ts says that the forms see them. */
function seenOperands({ data }: Global, operands: readonly Expr[], scope: Scope): Expr[] {
  const shapes = shapesOf(data);
  const matrices = new Map<string, Expr>();
  for (const [variable, { operand, depth }] of numberingsOf(shapes)) {
    let matrix = operands[operand]!;
    for (let row = 0; row < depth && !isEmpty(matrix); row++)
      matrix = stated(FIRST_ROW, { "?m": matrix }, unchecked(scope));
    matrices.set(variable, matrix);
  }
  const seen = (shape: Term, operand: Expr, inside: Scope): Expr => {
    const entry = entryShape(shape);
    if (entry) return mapItems(operand, inside, (item, inner) => seen(entry, item, inner));
    const matrix = matrices.get(shape.head);
    if (matrix) return positionIn(matrix, operand, inside);
    return shape.head === "bool" || !isScalar(typeOf(operand)) ? operand : asInt(operand);
  };
  return zip(shapes, operands).map(([shape, operand]) => seen(shape, operand, scope));
}

/** Whether Essence′ can write it: a scalar, or a list of known length of such. */
function isPlain(shape: Term, operand: Expr): boolean {
  const entry = entryShape(shape);
  if (!entry) return isScalar(typeOf(operand));
  // Joining lists of rows would flatten the rows too.
  if (!isList(operand) || (entryShape(entry) && isOp(operand, "concat"))) return false;
  return hasStaticLength(operand) && itemsOf(operand).every((item) => isPlain(entry, item));
}

const hasEmptyList = (operand: Expr): boolean =>
  isList(operand) && (isEmpty(operand) || itemsOf(operand).some(hasEmptyList));

function asWritten(operand: Expr, scope: Scope): Expr {
  if (!isList(operand)) return operand;
  if (!itemsOf(operand).some(isList)) return plainList(operand);
  return plainList(mapItems(operand, scope, asWritten));
}

/** A global with its operands, as its forms see them. */
export interface Use {
  readonly forms: Forms;
  readonly operands: readonly Expr[];
  readonly arePlain: boolean;
}

export function useOf(global: Global, written: readonly Expr[], scope: Scope): Use {
  const operands = seenOperands(global, written, scope);
  return {
    forms: formsOf(global, written.map(typeOf)),
    operands,
    arePlain: zip(shapesOf(global.data), operands).every(([shape, each]) => isPlain(shape, each)),
  };
}

const bindingsOf = ({ forms, operands }: Use): Bindings =>
  new Map(zip(forms.global.data.operands, operands).map(([{ name }, value]) => [name, value]));

/** Whether a guard holds in every instance. */
function isMet(use: Use, guard: Snippet | undefined, scope: Scope): boolean {
  const test = use.forms.test(guard);
  if (!test) return true;
  const inside = ruleScope(bindingsOf(use), { ...unchecked(scope), posted: false });
  // What a guard's own operators are rewritten to is no step of the derivation.
  const quiet = { ...inside, session: { ...scope.session, steps: undefined } };
  const conjuncts = isOp(test, "/\\") ? test.args : [test];
  return conjuncts.every((each) => isTrue(scope.rewriter.refine(each, quiet)));
}

/** Whether the text of a model can have it as it is. */
export function isWritable(use: Use, scope: Scope): boolean {
  const { savileRow } = use.forms.global.data;
  return !!savileRow && (scope.posted || savileRow.reified) && isMet(use, savileRow.when, scope);
}

const results = new WeakMap<Forms, Helper[]>();

/** A variable for the value of a global, which then has to hold outright wherever the value is used. */
function asVariable(use: Use, scope: Scope): Expr | undefined {
  const { global, result, requires } = use.forms;
  if (!result || requires || !takesHelpers(scope)) return undefined;
  const { name, at } = global.data;
  const data = { name: "", at, indices: [], domain: { text: "", at } };
  const helpers = cached(results, use.forms, () => [
    { name: "", data, domain: result, indices: [] },
  ]);
  return withHelpers(name, helpers, bindingsOf(use), scope, global).get("");
}

/** The global as one constraint, if it is worth keeping so. */
export function asWhole(use: Use, scope: Scope): Expr | undefined {
  const { global } = use.forms;
  if (!use.arePlain || !hasNativeForm(global)) return undefined;
  if (use.operands.every(isStatic) || use.operands.some(hasEmptyList)) return undefined;
  const operands = use.operands.map((each) => asWritten(each, scope));
  if (global.data.result) return asVariable({ ...use, operands }, scope);
  return scope.posted || isWritable(use, scope) ? applyGlobal(global, operands) : undefined;
}

function formFor(use: Use, scope: Scope): TypedForm {
  const { forms, operands } = use;
  if (!use.arePlain || operands.every(isStatic)) return forms.meaning;
  const suits = (typed: TypedForm): boolean => typed.helpers.length === 0 || takesHelpers(scope);
  const found = forms.global.data.decompose.find(
    (form) => isMet(use, form.when, scope) && suits(forms.form(form)),
  );
  return found ? forms.form(found) : forms.meaning;
}

/** The steps of its search that a model's text has, each with the list to branch on in normal form. */
export function searchOf(use: Use, scope: Scope): { list: Expr; leastFirst: boolean }[] {
  const applies = ({ helpers, when, unless }: SearchForm): boolean =>
    helpers.length === 0 && isMet(use, when, scope) && !(unless && isMet(use, unless, scope));
  return use.forms.global.data.search.filter(applies).map((step) => {
    const { expr, bindings } = paired(use.forms.form(step).into, bindingsOf(use));
    const inside = ruleScope(bindings, { ...unchecked(scope), posted: false });
    return { list: scope.rewriter.refine(expr, inside), leastFirst: step.leastFirst };
  });
}

/** The first decomposition that suits every instance, or else the meaning. */
export function decomposed(use: Use, before: Expr, scope: Scope): Expr {
  const { global, requires } = use.forms;
  const { name, at } = global.data;
  const rule = { name, span: { source: global.source, start: at, end: at + name.length } };
  const operands = bindingsOf(use);
  const refined = (written: Expr, given: Bindings): Expr => {
    const { expr, bindings } = paired(written, given);
    return scope.rewriter.refine(expr, ruleScope(bindings, scope));
  };
  return applying(rule, before, scope, () => {
    const required = requires ? [refined(requires, operands)] : [];
    if (global.data.result) for (const each of required) demand(scope, () => each);
    else if (required.some(isFalse)) return and(required);
    const form = formFor(use, scope);
    const value =
      form.helpers.length === 0 || takesHelpers(scope)
        ? refined(form.into, withHelpers(name, form.helpers, operands, scope))
        : refined(byQuantifying(form), operands);
    return global.data.result ? value : and([...required, value]);
  });
}
