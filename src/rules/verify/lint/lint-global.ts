/** The mistakes in a global's definition that show without trying it. */
import { DERIVED } from "../../../check/derived.js";
import { formsOf } from "../../../globals/forms.js";
import { isOp } from "../../../syntax/build.js";
import { fail, type Diagnostic } from "../../../syntax/diagnostic.js";
import {
  hasNativeForm,
  isSearch,
  RESULT,
  wordsOf,
  type Form,
  type Global,
} from "../../../syntax/globals.js";
import { CALLS, OPERATORS } from "../../../syntax/operators.js";
import { parseSnippet } from "../../../syntax/parse/snippet.js";
import { contains, mapChildren } from "../../../syntax/traverse.js";
import type { Expr } from "../../../syntax/tree.js";
import { namedForms, placeOfForm } from "../globals/forms.js";
import { faultsOf } from "../outcome.js";
import { lintPartNames } from "./lint-names.js";
import { lintUnrolling } from "./unrolling.js";

function lintWords({ source, data }: Global): void {
  const span = { source, start: data.at, end: data.at + data.name.length };
  for (const word of wordsOf(data)) {
    const op = CALLS.get(word);
    // The checker hands a global the calls on matrices that such an operator does not take.
    const isShared = op && OPERATORS[op].types?.every((type) => /^(?:function|perm)/.test(type));
    if ((op && !isShared) || DERIVED.has(word))
      fail(`'${word}' is already an operator`, span, "give the global another name");
  }
  const taken = new Set(data.result ? [RESULT] : []);
  for (const { name } of data.operands) {
    if (taken.has(name))
      fail(`'${name}' is the global's value, so it cannot name an operand`, span);
    const at = source.text.indexOf(name, data.at) + 2 * name.length;
    lintPartNames([[name, { text: name, at }]], source);
  }
}

function lintCost({ source, data }: Global): void {
  const isOperand = (expr: Expr): boolean =>
    isOp(expr, "index")
      ? isOperand(expr.args[0])
      : data.operands.some(({ name }) => expr.kind === "name" && expr.name === name);
  const isLength = (expr: Expr): boolean => isOp(expr, "size") && isOperand(expr.args[0]);
  const lint = (expr: Expr): Expr => {
    if (expr.kind === "int" || isLength(expr)) return expr;
    if (expr.kind === "op" && ["+", "-", "*", "/", "**"].includes(expr.op))
      return mapChildren(expr, lint);
    return fail("a cost is arithmetic on numbers and the lengths of operands, as |x|", expr.span);
  };
  if (data.cost) lint(parseSnippet(source, data.cost));
}

function lintForm(global: Global, form: Form): void {
  const forms = formsOf(global);
  forms.test(form.when);
  const { helpers, into } = forms.form(form);
  const place = placeOfForm(global, form);
  const firstFree = helpers.findIndex(({ value }) => !value);
  if (firstFree >= 0 && helpers.slice(firstFree).some(({ value }) => value))
    fail("the helpers that have a 'value' come before those that have none", place);
  if (firstFree >= 0 && global.data.result && !form.calls)
    fail("where a global is an integer, only a 'call' can have a helper with no 'value'", place);
  if (form.calls && !contains(into, (each) => isOp(each, "predicate")))
    fail("this calls no predicate of the solver", place, "use 'into', which check-rules verifies");
}

function lintImplied(global: Global): void {
  const [form] = global.data.implies;
  if (form && (global.data.result || !hasNativeForm(global)))
    fail(
      "only a constraint that has a 'native' form can have 'implies'",
      placeOfForm(global, form),
    );
}

export function lintGlobal(global: Global): Diagnostic[] {
  const { data } = global;
  const forms = formsOf(global);
  const steps = [
    () => lintWords(global),
    () => lintCost(global),
    () => void [forms.requires, forms.result, forms.test(data.savileRow?.when)],
    () => lintForm(global, data.meaning),
    () => lintImplied(global),
    () => data.search.forEach(({ unless }) => forms.test(unless)),
    ...namedForms(global).map(
      ([, form]) =>
        () =>
          lintForm(global, form),
    ),
  ];
  const faults = steps.flatMap(faultsOf);
  if (faults.length > 0 || !hasNativeForm(global)) return faults;
  const unrolled = namedForms(global).flatMap(([, form]) => (isSearch(global, form) ? [] : form));
  if (![...data.simplify, ...data.decompose].some(({ when }) => !when)) unrolled.push(data.meaning);
  return unrolled.flatMap((form) => faultsOf(() => lintUnrolling(global, form)));
}
