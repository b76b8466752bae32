/** Calls that are not in the operator table, globals among them. A declaration of the same name takes them over. */
import {
  applyGlobal,
  attributeOf,
  comprehension,
  domainAsSet,
  freshVariable,
  isBlank,
  isOp,
  listLiteral,
  operation,
  TRUE,
  typeOf,
} from "../syntax/build.js";
import { onlyOf, zip } from "../syntax/containers.js";
import type { Span } from "../syntax/diagnostic.js";
import { globalNamed, showUsage, type Global, type OperandData } from "../syntax/globals.js";
import { parseExpression, wholeOf } from "../syntax/parse/parser.js";
import { isStatic, mapChildren } from "../syntax/traverse.js";
import type { Domain, Expr, Operation } from "../syntax/tree.js";
import { BOOL, compound, showType } from "../syntax/types.js";
import { FAULTY, lookUp, nearestScope, ownGlobals, report, type Context } from "./context.js";
import { applyOperator, asNumbers, checkExpr, component, core, mapList } from "./expressions.js";
import { isFinite } from "./finiteness.js";
import { uniformList } from "./literals.js";
import { declaredDomain, flattened } from "./operations.js";
import { fitsAll, showTerm, termOf } from "./signatures.js";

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

/** Its bits in two's complement. Division rounds down, so only the sign's bit needs more. */
const bitsSet = stated("popcount", ["n"], "(sum k : int(0..62) . n / 2 ** k % 2) + toInt(n < 0)");

const popcount: Derived = (args, call, context) =>
  args.every(isStatic)
    ? bitsSet(args, call, context)
    : report(context, "'popcount' cannot depend on a decision variable", call.span);

const TABLE = {
  count: (args, { span }, context) => applyOperator("freq", args, context, span, "count"),
  length: (args, { span }, context) => applyOperator("size", args, context, span, "length"),
  concatenate: (args, { span }, c) => applyOperator("concat", args, c, span, "concatenate"),
  cat: (args, call, context) => joined("cat", args, call, context),
  popcount,
  makeTable: stated("makeTable", ["constraint"], "constraint /\\ true"),
  elementId: stated("elementId", ["m", "i"], "catchUndef(m[i] + 0, i)"),
  list: (args, call, context) => {
    const rows = args.map((arg) => (isMatrix(arg) ? flattened(arg) : listLiteral([arg])));
    return joined("list", rows, call, context);
  },
} satisfies Record<string, Derived>;

export type DerivedCall = keyof typeof TABLE;

export const DERIVED = new Map<string, Derived>(Object.entries(TABLE));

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

/** What stands for a matrix where a global is given a collection. */
function asMatrix(arg: Expr, operand: OperandData, context: Context): Expr {
  const { head } = termOf(operand.type);
  const { kind } = typeOf(arg);
  if (kind === "matrix") return head === "entries" ? flattened(arg) : arg;
  if (head !== "list" && head !== "entries" && head !== "matrix") return arg;
  if (kind === "sequence") return mapList(arg, (pair) => component(pair, 2));
  if (kind === "set" || kind === "mset")
    return operand.sees === "values" ? mapList(arg, (member) => member) : arg;
  const domain = declaredDomain(arg, context);
  if (domain?.kind !== "function" || !attributeOf(domain, "total")) return arg;
  const [index] = domain.items;
  if (index.kind !== "int" || !isFinite(index)) return arg;
  const pattern = freshVariable("i", typeOf(index));
  const entry = core("apply", arg, pattern);
  const list = comprehension([{ kind: "over", pattern, domain: index }], entry);
  return { ...list, index, type: compound("matrix", typeOf(index), typeOf(entry)) };
}

/** The global applied to checked operands, if they fit. */
function fitted(global: Global, args: readonly Expr[], context: Context): Expr | undefined {
  const { operands } = global.data;
  if (args.length !== operands.length) return undefined;
  const wanted = operands.map(({ type }) => termOf(type));
  const matrices = zip(args, operands).map(([arg, operand]) => asMatrix(arg, operand, context));
  if (fitsAll(wanted, matrices.map(typeOf))) return applyGlobal(global, matrices);
  if (context.dialect !== "prime") return undefined;
  const numbers = matrices.map(asNumbers);
  return fitsAll(wanted, numbers.map(typeOf)) ? applyGlobal(global, numbers) : undefined;
}

/** The checked form of `word(…)`, if the word is a global's or, in a native form, a predicate's. */
export function checkGlobal(
  word: string,
  operands: () => readonly Expr[],
  { span }: Operation,
  context: Context,
): Expr | undefined {
  const declared = lookUp(context, word);
  // A name that can be applied takes the word over. So a new global breaks no specification.
  if (declared?.kind === "value" && APPLICABLE.has(typeOf(declared.expr).kind)) return undefined;
  if (!declared && nearestScope(context.scope, ({ hasPredicates }) => hasPredicates))
    return { ...operation("predicate", operands(), BOOL), fields: [word], spelling: word };
  const global = globalNamed(word, ownGlobals(context.scope));
  if (!global) return undefined;
  const args = operands();
  const applied = args.includes(FAULTY) ? FAULTY : fitted(global, args, context);
  if (applied || declared) return applied;
  const given = [...new Set(args.map((arg) => showType(typeOf(arg))))].join(" and ");
  const types = global.data.operands.map(({ type }) => showTerm(termOf(type))).join(", ");
  const hint = `it is written ${showUsage(global.data)}, and takes (${types})`;
  return report(context, `'${word}' cannot be applied to ${given || "nothing"}`, span, hint);
}

const APPLICABLE: ReadonlySet<string> = new Set([
  ...["function", "sequence", "relation", "permutation", "any"],
]);

/** The checked form of `head(…)`, if the head is one of these words. */
export function checkDerived(call: Operation, context: Context): Expr | undefined {
  const [head, ...written] = call.args;
  const args = (): Expr[] => written.map((arg) => checkExpr(arg, context));
  // `true(x)` mentions a variable without constraining it.
  if (head?.kind === "bool" && head.value && written.every((arg) => arg.kind === "name")) {
    return args().includes(FAULTY) ? FAULTY : TRUE;
  }
  if (head?.kind !== "name") return undefined;
  const isFree = !lookUp(context, head.name);
  if (isFree && head.name === "indexOf") return indexOf(call, context);
  const derived = isFree && DERIVED.get(head.name);
  return derived ? derived(args(), call, context) : checkGlobal(head.name, args, call, context);
}
