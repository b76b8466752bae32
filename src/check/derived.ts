/** Calls that are not in the operator table, and that a declaration of the same name takes over. */
import { listLiteral, TRUE, typeOf } from "../syntax/build.js";
import type { Expr, Operation } from "../syntax/tree.js";
import { FAULTY, lookUp, report, type Context } from "./context.js";
import { applyOperator, checkExpr, core, mapList } from "./expressions.js";
import { uniformList } from "./literals.js";
import { flattened } from "./operations.js";

type Derived = (args: Expr[], call: Operation, context: Context) => Expr;

const isMatrix = (expr: Expr): boolean => typeOf(expr).kind === "matrix";

/** The entries of the matrices, one after another, whatever their index values. */
function joined(word: string, matrices: Expr[], { span }: Operation, context: Context): Expr {
  if (matrices.includes(FAULTY)) return FAULTY;
  if (!matrices.every(isMatrix)) return report(context, `'${word}' takes matrices`, span);
  const lists = matrices.map((matrix) => mapList(matrix, (entry) => entry));
  return core("concat", uniformList(lists, context));
}

const DERIVED = new Map<string, Derived>([
  ["count", (args, { span }, context) => applyOperator("freq", args, context, span, "count")],
  ["length", (args, { span }, context) => applyOperator("size", args, context, span, "length")],
  ["concatenate", (args, { span }, c) => applyOperator("concat", args, c, span, "concatenate")],
  ["cat", (args, call, context) => joined("cat", args, call, context)],
  [
    "list",
    (args, call, context) => {
      const rows = args.map((arg) => (isMatrix(arg) ? flattened(arg) : listLiteral([arg])));
      return joined("list", rows, call, context);
    },
  ],
]);

/** Operators of other tools, which deserve a better message than "not declared". */
export const UNSUPPORTED: ReadonlySet<string> = new Set([
  ...["transform", "quickPermutationOrder", "dontCare", "makeTable", "elementId", "popcount"],
  ...["diffn", "tableshort", "amopb", "eopb", "indexOf"],
]);

/** The checked form of `head(…)`, if the head is one of these words. */
export function checkDerived(call: Operation, context: Context): Expr | undefined {
  const [head, ...written] = call.args;
  const args = (): Expr[] => written.map((arg) => checkExpr(arg, context));
  // `true(x)` mentions a variable without constraining it.
  if (head?.kind === "bool" && head.value && written.every((arg) => arg.kind === "name")) {
    return args().includes(FAULTY) ? FAULTY : TRUE;
  }
  const derived = head?.kind === "name" && !lookUp(context, head.name) && DERIVED.get(head.name);
  return derived ? derived(args(), call, context) : undefined;
}
