/** A form that reaches a solver is unrolled as Essence′ is, so only that can depend on the search. */
import { formsOf } from "../../../globals/forms.js";
import { allConjuncts, isOp, TRUE, typeOf } from "../../../syntax/build.js";
import { fail } from "../../../syntax/diagnostic.js";
import type { Form, Global } from "../../../syntax/globals.js";
import type { Operator } from "../../../syntax/operators.js";
import { isPrimeOperator } from "../../../syntax/prime.js";
import { boundNames, mapChildren, mapQualifier } from "../../../syntax/traverse.js";
import type { Expr, Operation } from "../../../syntax/tree.js";

/** Their values are known before the search, whatever their operands are. */
const BOUNDS: ReadonlySet<Operator> = new Set<Operator>([
  ...(["lowest", "highest", "possible", "settled", "unshared", "indexSet"] as const),
]);

/** The flattener takes these beside the operators that a model's text has. */
const FURTHER: ReadonlySet<Operator> = new Set<Operator>([
  ...([">lex", ">=lex", "xor", "freq", "sameIndex", "slice", "predicate"] as const),
]);

const HINT = "give the global a last decomposition in Essence′, or a guard that says settled(…)";

function isUnrolled({ op, args: [first] }: Operation): boolean {
  const isOfLists = !!first && typeOf(first).kind === "matrix";
  if (op === "=" || op === "!=") return !isOfLists;
  return isPrimeOperator(op) || FURTHER.has(op);
}

/** Whether the expression depends on the names that are `open`, to which it adds those that it binds. */
function varies(expr: Expr, open: Set<string>): boolean {
  if (expr.kind === "name") return open.has(expr.name);
  let found = false;
  const see = (child: Expr): Expr => {
    found = varies(child, open) || found;
    return child;
  };
  if (expr.kind !== "comprehension") mapChildren(expr, see);
  else {
    for (const qualifier of expr.qualifiers) {
      const before: boolean = found;
      found = false;
      mapQualifier(qualifier, see);
      if (found && (qualifier.kind === "if" || qualifier.kind === "over"))
        fail(
          "a solver cannot unroll a loop or a condition that depends on the search",
          expr.span,
          HINT,
        );
      if (found) for (const { name } of boundNames(qualifier)) open.add(name);
      found = before;
    }
    found = varies(expr.body, open) || found;
  }
  if (expr.kind !== "op" || !found) return found;
  const isLength = isOp(expr, "size") && typeOf(expr.args[0]).kind === "matrix";
  if (isLength || BOUNDS.has(expr.op)) return false;
  if (isUnrolled(expr)) return true;
  return fail(`a solver cannot take '${expr.op}' of what depends on the search`, expr.span, HINT);
}

export function lintUnrolling(global: Global, form: Form): void {
  const forms = formsOf(global);
  const { helpers, into } = forms.form(form);
  const open = new Set([...global.data.operands, ...helpers].map(({ name }) => name));
  for (const test of allConjuncts(forms.test(form.when) ?? TRUE))
    if (isOp(test, "settled") && test.args[0].kind === "name") open.delete(test.args[0].name);
  const values = helpers.flatMap(({ first, value }) => [first ?? TRUE, value ?? TRUE]);
  for (const each of [...values, into, forms.requires ?? TRUE]) varies(each, open);
}
