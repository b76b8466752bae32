/**
 * One text for all expressions that differ only in the names of their loop variables, in the order of
 * operands where that does not matter, and in the direction of comparisons. Equal texts mean equal values.
 */
import { isOp, typeOf } from "../syntax/build.js";
import { cached } from "../syntax/containers.js";
import { OPERATORS } from "../syntax/operators.js";
import { boundNames } from "../syntax/traverse.js";
import type { Comprehension, Domain, Expr, Operation } from "../syntax/tree.js";

/** The enclosing loops' variables, outermost first. Each is known by its place. */
type Bound = readonly string[];

/** Outside all loops an operand's text is its own, and is kept. */
const operandText = (expr: Expr, bound: Bound): string =>
  bound.length === 0 && expr.kind === "op" ? canonical(expr) : textOf(expr, bound);

const textsOf = (exprs: readonly Expr[], bound: Bound): string[] =>
  exprs.map((each) => operandText(each, bound));

function domainText(domain: Domain, bound: Bound): string {
  const optional = (expr: Expr | undefined): string => (expr ? textOf(expr, bound) : "");
  if (domain.kind === "int" || domain.kind === "named") {
    const ranges = domain.ranges?.map((range) =>
      range.kind === "interval"
        ? `${optional(range.low)}..${optional(range.high)}`
        : textOf(range.value, bound),
    );
    return `${domain.kind === "named" ? domain.name : "int"}(${ranges?.join() ?? ".."})`;
  }
  if (!("items" in domain)) return domain.kind;
  const details =
    "attributes" in domain
      ? domain.attributes.map(({ name, value }) => `${name} ${optional(value)}`).sort()
      : domain.kind === "matrix"
        ? [domain.indefinite ?? false]
        : domain.kind === "combined"
          ? [domain.op]
          : (domain.fields ?? []);
  return `${domain.kind}<${details.join()}>(${domain.items.map((item) => domainText(item, bound)).join()})`;
}

function operationText(expr: Operation, bound: Bound): string {
  const { op, args, fields } = expr;
  const { commutes, groups, blind } = OPERATORS[op];
  const [first] = args;
  if (op === ">" || op === ">=")
    return `${op.replace(">", "<")}(${textsOf(args.toReversed(), bound).join()})`;
  if (op === "size" && isOp(first, "-") && typeOf(first).kind === "int")
    return `distance(${textsOf(first.args, bound).sort().join()})`;
  const texts = args.map((arg, at) =>
    arg.kind === "matrix" && !arg.index && (blind?.[at] === "bag" || blind?.[at] === "ranked")
      ? `[${textsOf(arg.items, bound).sort().join()}]`
      : operandText(arg, bound),
  );
  if (commutes || groups === "flat" || op === "union") texts.sort();
  const detail = op === "collect" ? typeOf(expr).kind : (fields?.join() ?? "");
  return `${op}${detail && `<${detail}>`}(${texts.join()})`;
}

function loopsText({ qualifiers, body, index }: Comprehension, outer: Bound): string {
  let bound = outer;
  const texts = qualifiers.map((each) => {
    if (each.kind === "if") return textOf(each.test, bound);
    const parts = [
      "domain" in each && each.domain ? domainText(each.domain, bound) : "",
      "source" in each && each.source ? textOf(each.source, bound) : "",
      each.kind === "let" ? textOf(each.value, bound) : "",
    ];
    bound = [...bound, ...boundNames(each).map(({ name }) => name)];
    const patterns = textsOf(each.kind === "binder" ? each.patterns : [each.pattern], bound);
    return `${patterns.join()} ${"relation" in each ? each.relation : each.kind} ${parts.join()}`;
  });
  return `[${textOf(body, bound)}|${texts.join()};${index ? domainText(index, outer) : ""}]`;
}

function textOf(expr: Expr, bound: Bound): string {
  switch (expr.kind) {
    case "int":
    case "bool":
      return String(expr.value);
    case "name": {
      const place = bound.lastIndexOf(expr.name);
      return place < 0 ? `'${expr.name}'` : `@${place}`;
    }
    case "op":
      return operationText(expr, bound);
    case "matrix":
      return `[${textsOf(expr.items, bound).join()};${expr.index ? domainText(expr.index, bound) : ""}]`;
    case "comprehension":
      return loopsText(expr, bound);
    case "domain":
      return domainText(expr.domain, bound);
    case "refined":
      return `${expr.shape}<${domainText(expr.domain, bound)}>(${textsOf(expr.args, bound).join()})`;
  }
}

const texts = new WeakMap<Expr | Domain, string>();

export const canonical = (expr: Expr): string => cached(texts, expr, () => textOf(expr, []));

export const canonicalDomain = (domain: Domain): string =>
  cached(texts, domain, () => domainText(domain, []));

export const alike = (a: Expr, b: Expr): boolean => a === b || canonical(a) === canonical(b);
