/** A set pattern `{a, b}` takes two members in order. That tells them apart, unless the two can be exchanged. */
import { isOp, reference } from "../syntax/build.js";
import { cached } from "../syntax/containers.js";
import { mapQualifier, substitute } from "../syntax/traverse.js";
import type { Comprehension, Expr, Name, Qualifier } from "../syntax/tree.js";
import { canonical } from "./canonical.js";

type Pair = readonly [Name, Name];

/** The two members that a set pattern puts in order. */
export function patternPair(qualifier: Qualifier): Pair | undefined {
  if (qualifier.kind !== "if" || !qualifier.ordersPattern || !isOp(qualifier.test, ".<"))
    return undefined;
  const [a, b] = qualifier.test.args;
  return a.kind === "name" && b.kind === "name" ? [a, b] : undefined;
}

/** Whether it makes no difference which of a set pattern's two members is the first. */
export function isSymmetricIn([a, b]: Pair, { qualifiers, body }: Comprehension): boolean {
  // A letting can double what it stands for, so each distinct expression gets a short name.
  const names = new Map<string, Name>();
  const nameOf = (expr: Expr): Name =>
    cached(names, canonical(expr), () => reference(`@${names.size}`));
  const textWith = (first: Name, second: Name): string => {
    const values = new Map<string, Expr>([
      [a.name, first],
      [b.name, second],
    ]);
    const parts: string[] = [];
    const meaningOf = (part: Expr): Name => nameOf(substitute(part, values));
    const record = (part: Expr): Expr => {
      parts.push(meaningOf(part).name);
      return part;
    };
    for (const each of qualifiers) {
      if (each.kind === "let" && each.pattern.kind === "name") {
        const { value } = each;
        const meaning = value.kind === "name" ? substitute(value, values) : meaningOf(value);
        values.set(each.pattern.name, meaning);
      } else if (!patternPair(each)) mapQualifier(each, record);
    }
    record(body);
    return parts.join();
  };
  return textWith(a, b) === textWith(b, a);
}
