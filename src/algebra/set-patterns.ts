/** A set pattern `{a, b}` takes two members in order. That tells them apart, unless the two can be exchanged. */
import { isOp, reference, typeOf } from "../syntax/build.js";
import { OPERATORS } from "../syntax/operators.js";
import { showExpr } from "../syntax/print/printer.js";
import { boundNames, mapChildren, mapQualifier, substitute } from "../syntax/traverse.js";
import type { Comprehension, Expr, Name, Qualifier } from "../syntax/tree.js";

type Pair = readonly [Name, Name];

/** The two members that a set pattern puts in order. */
export function patternPair(qualifier: Qualifier): Pair | undefined {
  if (qualifier.kind !== "if" || !qualifier.ordersPattern || !isOp(qualifier.test, ".<"))
    return undefined;
  const [a, b] = qualifier.test.args;
  return a.kind === "name" && b.kind === "name" ? [a, b] : undefined;
}

/** A letting can double what it stands for, so each distinct expression gets a short name. */
class Meanings {
  private readonly names = new Map<string, Name>();

  /** The same name for expressions that differ only in the order of operands where that does not matter. */
  nameOf(expr: Expr, depth = 0): Name {
    const text = showExpr(this.ordered(expr, depth), Infinity);
    const name = this.names.get(text) ?? reference(`@${this.names.size}`);
    this.names.set(text, name);
    return name;
  }

  private sorted(items: readonly Expr[], depth: number): Expr[] {
    return items.map((item) => this.nameOf(item, depth)).sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  /** `depth` counts the enclosing loops, whose variables are named by their places. */
  private ordered(expr: Expr, depth: number): Expr {
    // The printer would leave out the numbers that tell names apart.
    if (expr.kind === "name") return reference(expr.name.replace("#", "@"));
    if (expr.kind !== "op") {
      const bound = expr.kind === "comprehension" ? expr.qualifiers.flatMap(boundNames) : [];
      const places = new Map(bound.map(({ name }, at) => [name, reference(`@${depth}.${at}`)]));
      return mapChildren(expr, (child) => this.ordered(substitute(child, places), depth + 1));
    }
    const { commutes, groups, blind } = OPERATORS[expr.op];
    const [first] = expr.args;
    if (commutes || groups === "flat" || expr.op === "union")
      return { ...expr, args: this.sorted(expr.args, depth) };
    if (expr.op === "size" && isOp(first, "-") && typeOf(first).kind === "int")
      return { ...expr, args: [{ ...first, args: this.sorted(first.args, depth) }] };
    const args = expr.args.map((arg, at) =>
      arg.kind === "matrix" && (blind?.[at] === "bag" || blind?.[at] === "ranked")
        ? { ...arg, items: this.sorted(arg.items, depth) }
        : this.ordered(arg, depth),
    );
    return { ...expr, args };
  }
}

/** Whether it makes no difference which of a set pattern's two members is the first. */
export function isSymmetricIn([a, b]: Pair, { qualifiers, body }: Comprehension): boolean {
  const meanings = new Meanings();
  const textWith = (first: Name, second: Name): string => {
    const values = new Map<string, Expr>([
      [a.name, first],
      [b.name, second],
    ]);
    const parts: string[] = [];
    const meaningOf = (part: Expr): Name => meanings.nameOf(substitute(part, values));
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
