/**
 * Essence′ as refinement gives it: scalars and lists of them, with no collection, tuple, refined node
 * or rule operator. Only `asPrime` makes one from a wider tree, so a pass that takes a `PrimeExpr`
 * cannot be handed surface Essence, core Essence or an unfinished normal form.
 */
import { isOp, typeOf } from "./build.js";
import type { Operator } from "./operators.js";
import { showExpr } from "./print/printer.js";
import { contains } from "./traverse.js";
import type {
  BoolLiteral,
  Comprehension,
  Domain,
  DomainExpr,
  Expr,
  IntDomain,
  IntLiteral,
  MatrixLiteral,
  Name,
  Operation,
} from "./tree.js";
import { isCollectionKind, mentionsType } from "./types.js";

export const isGlobal = (expr: Expr): boolean => isOp(expr, "global") || isOp(expr, "allDiff");

const PRIME_OPERATORS = [
  ...([
    "->",
    "<->",
    "\\/",
    "/\\",
    "!",
    "=",
    "!=",
    "<",
    "<=",
    ">",
    ">=",
    "<lex",
    "<=lex",
    "in",
  ] as const),
  ...([
    "+",
    "-",
    "*",
    "/",
    "%",
    "**",
    "negate",
    "size",
    "toInt",
    "factorial",
    "catchUndef",
  ] as const),
  ...(["index", "concat", "flatten", "and", "or", "sum", "product", "min", "max"] as const),
  ...(["allDiff", "global"] as const),
] satisfies Operator[];

export type PrimeOperator = (typeof PRIME_OPERATORS)[number];

type PrimeQualifier =
  | { readonly kind: "over"; readonly pattern: Name; readonly domain: Domain }
  | { readonly kind: "if"; readonly test: PrimeExpr };

export type PrimeExpr =
  | IntLiteral
  | BoolLiteral
  | Name
  | (DomainExpr & { readonly domain: IntDomain })
  | (Operation & { readonly op: PrimeOperator; readonly args: readonly PrimeExpr[] })
  | (MatrixLiteral & { readonly items: readonly PrimeExpr[] })
  | (Comprehension & { readonly qualifiers: readonly PrimeQualifier[]; readonly body: PrimeExpr });

const OPERATOR_SET: ReadonlySet<Operator> = new Set(PRIME_OPERATORS);

export const isPrimeOperator = (op: Operator): boolean => OPERATOR_SET.has(op);

function isForeign(expr: Expr): boolean {
  switch (expr.kind) {
    case "op":
      return !OPERATOR_SET.has(expr.op);
    case "domain":
      return expr.domain.kind !== "int";
    case "comprehension":
      return expr.qualifiers.some(
        (each) => each.kind !== "if" && (each.kind !== "over" || each.pattern.kind !== "name"),
      );
    case "name":
      return mentionsType(typeOf(expr), ({ kind }) => isCollectionKind(kind) || kind === "tuple");
    default:
      return expr.kind === "refined";
  }
}

/** Models share their pieces, so each is looked through once. */
const verified = new WeakSet<Expr>();

export const isPrime = (expr: Expr): expr is PrimeExpr =>
  verified.has(expr) || !contains(expr, isForeign);

/** Anything else here is a bug in refinement, and must not reach a model's text. */
export function asPrime(expr: Expr): PrimeExpr {
  if (!isPrime(expr)) throw new Error(`this is not Essence′: ${showExpr(expr).slice(0, 200)}`);
  verified.add(expr);
  return expr;
}
