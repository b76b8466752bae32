/**
 * Integers in normal form: linear sums of atoms. An atom with loops or conditions is one `sum`, with a
 * product for its body. The result is right wherever the original is defined.
 */
import { canonical } from "../../algebra/canonical.js";
import { endsOfInterval } from "../../algebra/ranges.js";
import { isTrue, isValue } from "../../algebra/scalars.js";
import { core } from "../../check/expressions.js";
import {
  attributeOf,
  comprehension,
  domainAsSet,
  integer,
  isCollectionDomain,
  isOp,
  operation,
  TRUE,
  typeOf,
} from "../../syntax/build.js";
import { isStatic, mapChildren, mentions } from "../../syntax/traverse.js";
import type { Domain, Expr, Operation } from "../../syntax/tree.js";
import { BOOL, INT } from "../../syntax/types.js";
import { allDefined } from "./definedness.js";
import { allOf, comparedSum, isLoop, isNumber, isZero, type Loop } from "./formulas.js";
import {
  added,
  atomSum,
  constantSum,
  exact,
  exprOf,
  scaled,
  shifted,
  sortedTerms,
  sumOf,
  type Sum,
  type Term,
} from "./inequalities.js";
import { limited, opened, ordered, pinned, rangeOf } from "./loops.js";
import { formula } from "./normal.js";
import { rewritten } from "./rewriting.js";
import {
  assuming,
  domainOf,
  entering,
  lengthOf,
  proves,
  spend,
  withoutConditions,
  type Setting,
} from "./setting.js";

/** `factor * sum([product(atoms) | loops, test])`. */
export interface Monomial {
  readonly factor: number;
  readonly loops: readonly Loop[];
  readonly test: Expr;
  readonly atoms: readonly Expr[];
}

const UNIT: Monomial = { factor: 1, loops: [], test: TRUE, atoms: [] };

/** What an atom in normal form is made of. */
export function monomialOf(atom: Expr): Monomial {
  if (isOp(atom, "toInt")) return { ...UNIT, test: atom.args[0] };
  const list = isOp(atom, "sum") && atom.isMonomial ? atom.args[0] : undefined;
  const { qualifiers, body } = list?.kind === "comprehension" ? list : comprehension([], atom);
  const test = allOf(qualifiers.flatMap((each) => (each.kind === "if" ? each.test : [])));
  const atoms = isOp(body, "*") ? body.args : isValue(body, 1) ? [] : [body];
  return { factor: 1, loops: qualifiers.filter(isLoop), test, atoms };
}

export const productOf = (atoms: readonly Expr[]): Expr =>
  atoms.length > 1 ? operation("*", atoms, INT) : (atoms[0] ?? integer(1));

/** An equation's sign depends on the names in it. Inside a sum, the side with the sum's own variables comes first. */
function oriented(test: Expr, loops: readonly Loop[]): Expr {
  if (isOp(test, "/\\") || isOp(test, "\\/") || isOp(test, "!"))
    return mapChildren(test, (each) => oriented(each, loops));
  const sum = comparedSum(test, "=");
  const isOwn = ({ atom }: Term): boolean =>
    loops.some(({ pattern }) => mentions(atom, pattern.name));
  const first = sum && sortedTerms(sum).find(isOwn);
  return first && first.factor < 0
    ? operation("=", [exprOf(scaled(sum, -1)), integer(0)], BOOL)
    : test;
}

export function atomOf({ loops, test, atoms }: Monomial): Expr {
  const body = productOf(atoms.toSorted((a, b) => (canonical(a) < canonical(b) ? -1 : 1)));
  if (loops.length === 0 && isTrue(test)) return body;
  if (loops.length === 0 && atoms.length === 0) return core("toInt", test);
  const tests = isTrue(test) ? [] : [{ kind: "if", test: oriented(test, loops) } as const];
  return {
    ...operation("sum", [comprehension([...ordered(loops), ...tests], body)], INT),
    isMonomial: true,
  };
}

function product(
  left: readonly Monomial[],
  right: readonly Monomial[],
  setting: Setting,
): Monomial[] {
  spend(setting, left.length * right.length);
  return left.flatMap((a) =>
    right.map((b) => ({
      factor: exact(a.factor * b.factor),
      loops: [...a.loops, ...b.loops],
      test: allOf([a.test, b.test]),
      atoms: [...a.atoms, ...b.atoms],
    })),
  );
}

function sizeOfDomain(domain: Domain, setting: Setting): Monomial[] {
  if (domain.kind === "bool") return [{ ...UNIT, factor: 2 }];
  if (domain.kind === "tuple")
    return domain.items.reduce(
      (all, item) => product(all, sizeOfDomain(item, setting), setting),
      [UNIT],
    );
  const length = lengthOf(domain);
  if (length && proves(scaled(length, -1), withoutConditions(setting)))
    return monomials(exprOf(length), setting);
  return [{ ...UNIT, atoms: [core("size", domainAsSet(domain))] }];
}

/** Without the loops whose variables a test fixes, or that nothing depends on. */
function settled(monomial: Monomial, setting: Setting): Monomial[] {
  const { factor, atoms } = monomial;
  if (monomial.test.kind === "bool" && !monomial.test.value) return [];
  const fewer = pinned(monomial.loops, monomial.test, productOf(atoms));
  if (fewer) return product([{ ...UNIT, factor }], monomials(core("sum", fewer), setting), setting);
  const { loops, test } = limited(monomial.loops, monomial.test, setting);
  const parts = [test, ...atoms, ...loops.map(rangeOf)];
  const idle = loops.findLast(
    ({ kind, pattern }) => kind === "over" && !parts.some((part) => mentions(part, pattern.name)),
  );
  if (idle?.kind !== "over" || idle.domain.kind === "named")
    return [{ factor, loops, test, atoms }];
  const rest = { factor, loops: loops.filter((each) => each !== idle), test, atoms };
  const inside = rest.loops.reduce(entering, setting);
  // An empty loop hides an undefined term, which a factor of 0 would not.
  if (!isTrue(allDefined(atoms, assuming(inside, test)))) return [{ factor, loops, test, atoms }];
  const size = sizeOfDomain(idle.domain, inside);
  return product([rest], size, setting).flatMap((each) => settled(each, setting));
}

function summed(list: Expr, item: (body: Expr) => Expr, setting: Setting): Monomial[] | undefined {
  if (list.kind === "matrix") return list.items.flatMap((each) => monomials(item(each), setting));
  const inside = opened(list, "counts", setting);
  if (!inside) return undefined;
  const { loops, test, body } = inside;
  return product(
    [{ ...UNIT, loops, test }],
    monomials(item(body), inside.setting),
    setting,
  ).flatMap((each) => settled(each, setting));
}

function sizeOf(collection: Expr, setting: Setting): Monomial[] | undefined {
  if (collection.kind === "domain") return sizeOfDomain(collection.domain, setting);
  const domain = domainOf(collection, setting);
  const size = domain && isCollectionDomain(domain) && attributeOf(domain, "size")?.value;
  const { kind } = typeOf(collection);
  if (kind === "sequence") return size ? monomials(size, setting) : undefined;
  const isListed =
    kind === "matrix" ||
    (["set", "mset", "relation", "function"].includes(kind) && !isStatic(collection));
  return isListed ? summed(collection, () => integer(1), setting) : undefined;
}

function ofOperation(expr: Operation, setting: Setting): Monomial[] | undefined {
  const [first = expr] = expr.args;
  const of = (arg: Expr): Monomial[] => monomials(arg, setting);
  const negative = (arg: Expr): Monomial[] =>
    of(arg).map((each) => ({ ...each, factor: -each.factor }));
  switch (expr.op) {
    case "+":
      return expr.args.flatMap(of);
    case "-":
      return [...of(first), ...expr.args.slice(1).flatMap(negative)];
    case "negate":
      return negative(first);
    case "*":
      return expr.args.reduce((all, arg) => product(all, of(arg), setting), [UNIT]);
    case "toInt":
      return settled({ ...UNIT, test: formula(first, setting) }, setting);
    case "sum":
      return summed(first, (body) => body, setting);
    case "size":
      return sizeOf(first, setting);
    case "min":
    case "max": {
      const ends = first.kind === "domain" ? endsOfInterval(first.domain) : undefined;
      return ends && of(expr.op === "min" ? ends.low : ends.high);
    }
    default:
      return undefined;
  }
}

/** A decision that is 0 or 1 is the test that it is 1, so that a sum of such is a count. */
function isFlag(atom: Expr, setting: Setting): boolean {
  const domain = setting.mayLackValue && !isStatic(atom) && domainOf(atom, setting);
  const ends = domain && endsOfInterval(domain);
  return !!ends && isValue(ends.low, 0) && isValue(ends.high, 1);
}

function monomials(written: Expr, setting: Setting): Monomial[] {
  spend(setting);
  const expr = selected(written);
  if (expr.kind === "int") return [{ ...UNIT, factor: exact(Number(expr.value)) }];
  const result = rewritten(expr, setting);
  if (result) return monomials(result, setting);
  const parts = expr.kind === "op" && ofOperation(expr, setting);
  if (parts) return parts;
  const atom = withPlainOperands(expr, setting);
  if (isFlag(atom, setting)) return [{ ...UNIT, test: isZero(shifted(atomSum(atom), -1)) }];
  return [{ ...UNIT, atoms: [atom] }];
}

export function linear(expr: Expr, setting: Setting): Sum {
  return monomials(expr, setting).reduce((sum, each) => {
    const atom = atomOf(each);
    return each.factor === 0
      ? sum
      : added(sum, atom.kind === "int" ? sumOf(atom) : atomSum(atom), each.factor);
  }, constantSum(0));
}

/** A tuple's component where the tuple is written out, and a value without its proviso. */
export function selected(expr: Expr): Expr {
  if (isOp(expr, "provided") && typeOf(expr).kind !== "bool") return selected(expr.args[1] ?? expr);
  if (!isOp(expr, "index")) return expr;
  const [, index] = expr.args;
  const whole = selected(expr.args[0]);
  const part = isOp(whole, "tuple") && index.kind === "int" && whole.args[Number(index.value) - 1];
  return part ? selected(part) : expr;
}

const STRICT: ReadonlySet<string> = new Set([
  "apply",
  "index",
  "tuple",
  "size",
  "/",
  "%",
  "freq",
  "defined",
  "toSet",
  "in",
]);

export function withPlainOperands(expr: Expr, setting: Setting): Expr {
  if (expr.kind === "matrix")
    return { ...expr, items: expr.items.map((item) => plainValue(item, setting)) };
  if (expr.kind !== "op" || !STRICT.has(expr.op)) return expr;
  return { ...expr, args: expr.args.map((arg) => plainValue(arg, setting)) };
}

/** Any value, with the integers in it in normal form. */
export function plainValue(written: Expr, setting: Setting): Expr {
  const expr = selected(written);
  if (expr.kind === "name" || expr.kind === "int") return expr;
  if (!isNumber(expr) || isOp(expr, "apply") || isOp(expr, "index"))
    return withPlainOperands(expr, setting);
  return exprOf(linear(expr, setting));
}
