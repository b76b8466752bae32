/** Calls that are not in the operator table, and that a declaration of the same name takes over. */
import { domainAsSet, isBlank, isOp, listLiteral, TRUE, typeOf } from "../syntax/build.js";
import { onlyOf, zip } from "../syntax/containers.js";
import type { Span } from "../syntax/diagnostic.js";
import { parseExpression, wholeOf } from "../syntax/parse/parser.js";
import { isStatic, mapChildren } from "../syntax/traverse.js";
import type { Domain, Expr, Operation } from "../syntax/tree.js";
import { FAULTY, lookUp, report, type Context } from "./context.js";
import { applyOperator, checkExpr, core, mapList } from "./expressions.js";
import { uniformList } from "./literals.js";
import { declaredDomain, flattened } from "./operations.js";

type Derived = (args: readonly Expr[], call: Operation, context: Context) => Expr;

const isMatrix = (expr: Expr): boolean => typeOf(expr).kind === "matrix";

/** The entries of the matrices, one after another, whatever their index values. */
function joined(
  word: string,
  matrices: readonly Expr[],
  { span }: Operation,
  context: Context,
): Expr {
  if (matrices.includes(FAULTY)) return FAULTY;
  if (!matrices.every(isMatrix)) return report(context, `'${word}' takes matrices`, span);
  const lists = matrices.map((matrix) => mapList(matrix, (entry) => entry));
  return core("concat", uniformList(lists, context));
}

/** A template has no place in the user's file, so its faults are reported at the call. */
function placed(expr: Expr, span: Span | undefined): Expr {
  return { ...mapChildren(expr, (child) => placed(child, span)), span };
}

/** An operator that Essence can state itself. `text` calls the operands by `names`. */
const stated =
  (word: string, names: readonly string[], text: string): Derived =>
  (args, { span }, context) => {
    if (args.includes(FAULTY)) return FAULTY;
    if (args.length !== names.length)
      return report(context, `'${word}' is written ${word}(${names.join(", ")})`, span);
    const operands = zip(names, args).map(
      ([name, expr]) => [name, { kind: "value", expr }] as const,
    );
    const template = parseExpression(wholeOf({ name: word, text }), "1.3");
    return checkExpr(placed(template, span), { ...context, scope: { names: new Map(operands) } });
  };

/** Each matrix gives the other's index values. */
export const inverseMatrices = stated(
  "inverse",
  ["a", "b"],
  "(forAll i : indexOf(a) . b[a[i]] = i) /\\ (forAll j : indexOf(b) . a[b[j]] = j)",
);

/** Its bits in two's complement. Division rounds down, so only the sign's bit needs more. */
const bitsSet = stated("popcount", ["n"], "(sum k : int(0..62) . n / 2 ** k % 2) + toInt(n < 0)");

const popcount: Derived = (args, call, context) =>
  args.every(isStatic)
    ? bitsSet(args, call, context)
    : report(context, "'popcount' cannot depend on a decision variable", call.span);

export const DERIVED = new Map<string, Derived>([
  ["count", (args, { span }, context) => applyOperator("freq", args, context, span, "count")],
  ["length", (args, { span }, context) => applyOperator("size", args, context, span, "length")],
  ["concatenate", (args, { span }, c) => applyOperator("concat", args, c, span, "concatenate")],
  ["cat", (args, call, context) => joined("cat", args, call, context)],
  ["popcount", popcount],
  ["makeTable", stated("makeTable", ["constraint"], "constraint /\\ true")],
  ["elementId", stated("elementId", ["m", "i"], "catchUndef(m[i] + 0, i)")],
  [
    "tableshort",
    stated(
      "tableshort",
      ["m", "rows"],
      "exists row in rows . forAll pair in row . flatten(m)[flatten(pair)[1]] = flatten(pair)[2]",
    ),
  ],
  [
    "diffn",
    stated(
      "diffn",
      ["xs", "ys", "widths", "heights"],
      `and([ x[i] + w[i] <= x[j] \\/ x[j] + w[j] <= x[i] \\/ y[i] + h[i] <= y[j] \\/ y[j] + h[j] <= y[i]
           | letting x be flatten(xs), letting w be flatten(widths),
             letting y be flatten(ys), letting h be flatten(heights),
             i, j : indexOf(x), i < j ])`,
    ),
  ],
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
  ...["quickPermutationOrder", "dontCare", "amopb", "eopb"],
]);

/** The declared index domain of the first dimension of `m`, or of a slice such as `m[1, ..]`. */
function declaredIndex(written: Expr, context: Context): Domain | undefined {
  const [whole = written, ...indices] = isOp(written, "index") ? written.args : [];
  const range = indices.find((index) => isOp(index, ".."));
  if (whole.kind !== "name" || (isOp(range, "..") && !range.args.every(isBlank))) return undefined;
  let domain = declaredDomain(checkExpr(whole, context), context);
  for (let skipped = range ? indices.indexOf(range) : indices.length; skipped > 0; skipped--)
    domain = domain?.kind === "matrix" ? domain.items[1] : undefined;
  return domain?.kind === "matrix" && !domain.indefinite ? domain.items[0] : undefined;
}

/** As a domain where one is declared, so that a matrix of decision variables can shape another. */
function indexOf({ args: [, ...written], span }: Operation, context: Context): Expr {
  const only = onlyOf(written);
  const matrix = only && checkExpr(only, context);
  if (matrix === FAULTY) return FAULTY;
  if (!only || !matrix || !isMatrix(matrix))
    return report(context, "'indexOf' takes one matrix", span);
  const declared = declaredIndex(only, context);
  return declared ? domainAsSet(declared) : core("indexSet", matrix);
}

/** The checked form of `head(…)`, if the head is one of these words. */
export function checkDerived(call: Operation, context: Context): Expr | undefined {
  const [head, ...written] = call.args;
  const args = (): Expr[] => written.map((arg) => checkExpr(arg, context));
  // `true(x)` mentions a variable without constraining it.
  if (head?.kind === "bool" && head.value && written.every((arg) => arg.kind === "name")) {
    return args().includes(FAULTY) ? FAULTY : TRUE;
  }
  if (head?.kind !== "name" || lookUp(context, head.name)) return undefined;
  if (head.name === "indexOf") return indexOf(call, context);
  return DERIVED.get(head.name)?.(args(), call, context);
}
