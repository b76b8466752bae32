/** A rule that uses an operand twice doubles it at each level of nesting. This stops that in time. */
import { scalarsIn } from "../evaluate/size.js";
import type { Value } from "../evaluate/values.js";
import { InputError, type Span } from "../syntax/diagnostic.js";
import { nodesFor, sizeOfExpr } from "../syntax/size.js";
import { contains, visit } from "../syntax/traverse.js";
import type { Expr } from "../syntax/tree.js";
import type { Binding, Scope } from "./scope.js";

/** Also for a constant that is too large. Another representation may do without it. */
export class ExpressionTooLarge extends InputError {}

/**
 * The nodes that one expression may have, beyond what the length of the specification explains. One
 * that is only being weighed against others gets fewer, so that giving it up takes little time.
 */
const ALLOWANCES = { needed: 1_000_000, weighed: 100_000 } as const;
let purpose: keyof typeof ALLOWANCES = "needed";

/** The nodes that a name may stand for, with every letting written out: about half a megabyte of model. */
const NAMED = 50_000;

function tooLarge(span: Span | undefined, hint: string): never {
  throw new ExpressionTooLarge([
    { severity: "error", message: "this refines to too large an expression", span, hint },
  ]);
}

export function withinAllowance(expr: Expr, { span }: Scope): Expr {
  if (sizeOfExpr(expr) <= ALLOWANCES[purpose] + nodesFor(span)) return expr;
  tooLarge(span, "give an inner result a variable of its own, or choose another representation");
}

/** Each use of a name writes out what it stands for, so names that each use the last twice double too. */
export function checkNamedSize(size: number, span: Span | undefined): void {
  if (size <= NAMED + nodesFor(span)) return;
  tooLarge(span, "a letting is written out at each use: declare it with 'find', and constrain it");
}

/** The size of a core expression once the lettings that are refined at each use are written out. */
export function sizeInFull(expr: Expr, bindingOf: (name: string) => Binding | undefined): number {
  let size = 0;
  visit(expr, (each) => {
    const binding = each.kind === "name" ? bindingOf(each.name) : undefined;
    size += binding && "deferred" in binding ? binding.size : 1;
  });
  return size;
}

/** A large constant that no loop or literal explains is copies of others, and is shorter as it is written. */
export const repeatsConstants = (written: Expr, constant: Value): boolean =>
  !contains(written, ({ kind }) => kind === "comprehension" || kind === "domain") &&
  scalarsIn(constant) > NAMED + nodesFor(written.span);

export function unlessTooLarge<T>(make: () => T): T | undefined {
  const outer = purpose;
  purpose = "weighed";
  try {
    return make();
  } catch (error) {
    if (error instanceof ExpressionTooLarge) return undefined;
    throw error;
  } finally {
    purpose = outer;
  }
}
