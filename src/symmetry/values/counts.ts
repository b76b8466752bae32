/** Where the values first occur in order, the number of them in use is the largest. */
import { core, mapList } from "../../check/expressions.js";
import { formsOf } from "../../globals/forms.js";
import type { Facts } from "../../reformulate/facts.js";
import { entails } from "../../rules/meaning/entail.js";
import {
  domainAsSet,
  freshVariable,
  globalOf,
  integer,
  interval,
  isOp,
  listLiteral,
  operation,
  reference,
  typeOf,
} from "../../syntax/build.js";
import { zip } from "../../syntax/containers.js";
import type { Global } from "../../syntax/globals.js";
import {
  freeNames,
  isStatic,
  mapChildren,
  mentions,
  same,
  substitute,
} from "../../syntax/traverse.js";
import type { Comprehension, Domain, Expr, Qualifier } from "../../syntax/tree.js";
import { BOOL, INT } from "../../syntax/types.js";
import { overKeys, rankOf, resultAt, resultsOf, type Labelling } from "./labelling.js";

const allOf = (tests: readonly Expr[]): Expr => core("and", listLiteral(tests, BOOL));

/** Whether it means the size of the set of its one list's items. */
function countsDistinct(global: Global | undefined): boolean {
  if (!global?.data.result || global.data.requires) return false;
  const [operand, other] = global.data.operands;
  if (other || !operand?.type.startsWith("list(")) return false;
  const { into } = formsOf(global).meaning;
  const set = isOp(into, "size") ? into.args[0] : undefined;
  return isOp(set, "toSet") && same(set.args[0], reference(operand.name));
}

class Counts {
  constructor(
    private readonly labelling: Labelling,
    private readonly facts: Facts,
  ) {}

  private largest(): Expr {
    const ranks = mapList(resultsOf(this.labelling), (each) => rankOf(this.labelling, each));
    return core("max", core("concat", listLiteral([listLiteral([integer(0)]), ranks])));
  }

  /** Whether the two say the same of each value of the domain, wherever they stand. */
  private areAlike(tests: readonly [Expr, Expr], value: Expr, domain: Domain): boolean {
    const { facts } = this;
    const [first, second] = tests.map((test) =>
      facts.normal(allOf([core("in", value, domainAsSet(domain)), test])),
    );
    if (!first || !second) return false;
    return entails([first], second, facts.setting) && entails([second], first, facts.setting);
  }

  private isUsed(value: Expr): Expr {
    const { labelling } = this;
    const has = (keys: readonly Expr[]): Expr =>
      labelling.flags && keys[0]
        ? labelling.flags(keys[0], value)
        : core("=", resultAt(labelling, keys), value);
    return core("or", overKeys(labelling, has));
  }

  private isRange(domain: Domain): boolean {
    const { low, high } = this.labelling.values;
    const spelt = (own: Domain): Expr => this.facts.inlined(domainAsSet(own));
    return same(spelt(domain), spelt(interval(integer(low), high)));
  }

  /** Whether it lists every result, and nothing else. */
  private listsResults(list: Expr): boolean {
    const { variable, keys, isTotal } = this.labelling;
    if (isOp(list, "range")) return same(list.args[0], variable);
    if (isOp(list, "toSet")) return this.listsResults(list.args[0]);
    if (list.kind === "name")
      return same(list, variable) && typeOf(list).kind === "matrix" && keys.length === 1;
    if (list.kind !== "comprehension") return false;
    if (list.index && (keys.length > 1 || !same(list.index, keys[0]))) return false;
    const [first, ...others] = list.qualifiers;
    if (first?.kind === "from" && others.length === 0 && !list.index) {
      const { pattern, source } = first;
      const isPair = isOp(pattern, "tuple") && same(source, variable);
      return isPair
        ? same(list.body, pattern.args[1])
        : same(list.body, pattern) && this.listsResults(source);
    }
    const loops = list.qualifiers.filter((each) => each.kind === "over");
    const spelt = (own: Domain): Expr => this.facts.inlined(domainAsSet(own));
    const patterns = loops.map(({ pattern }) => pattern);
    return (
      isTotal &&
      [loops, list.qualifiers].every(({ length }) => length === keys.length) &&
      zip(loops, keys).every(([{ domain }, key]) => same(spelt(domain), spelt(key))) &&
      same(list.body, resultAt(this.labelling, patterns))
    );
  }

  /** Whether a list has one item for each value that is in use and passes the further tests. */
  private selectsUsed([loop, ...rest]: readonly Qualifier[], further: readonly Expr[]): boolean {
    if (loop?.kind !== "over" || loop.pattern.kind !== "name" || !this.isRange(loop.domain))
      return false;
    const conditions = rest.filter((each) => each.kind === "if");
    const test = allOf([...conditions.map((each) => each.test), ...further]);
    if (conditions.length < rest.length || !mentions(test, this.labelling.variable.name))
      return false;
    const value = freshVariable("value", typeOf(loop.pattern));
    const own = substitute(test, new Map([[loop.pattern.name, value]]));
    return this.areAlike([own, this.isUsed(value)], value, loop.domain);
  }

  /** A sum that has one constant amount for each value in use. */
  private restatedSum({ qualifiers, body }: Comprehension): Expr | undefined {
    const factors = isOp(body, "*") ? body.args : [body];
    const tests = factors.flatMap((each) => (isOp(each, "toInt") ? each.args : []));
    const amounts = factors.filter((each) => !isOp(each, "toInt"));
    const isConstant = (amount: Expr): boolean =>
      amount.kind === "int" ||
      (amount.kind === "name" &&
        this.facts.setting.declared(amount.name) !== undefined &&
        isStatic(amount));
    if (!amounts.every(isConstant) || !this.selectsUsed(qualifiers, tests)) return undefined;
    const others = amounts.filter((each) => !same(each, integer(1)));
    return others.length > 0 ? operation("*", [...others, this.largest()], INT) : this.largest();
  }

  /** Whether it is the size of the set of the values in use. */
  private isCount(expr: Expr): boolean {
    const [operand] = expr.kind === "op" ? expr.args : [];
    if (!operand) return false;
    const isExact = !this.labelling.flags && this.isRange(this.labelling.results);
    if (countsDistinct(globalOf(expr))) return isExact && this.listsResults(operand);
    if (!isOp(expr, "size")) return false;
    if (typeOf(operand).kind === "set" && isExact && this.listsResults(operand)) return true;
    const list = isOp(operand, "toSet") ? operand.args[0] : operand;
    if (list.kind !== "comprehension" || list.index) return false;
    const [loop] = list.qualifiers;
    return (
      loop?.kind === "over" &&
      same(list.body, loop.pattern) &&
      this.selectsUsed(list.qualifiers, [])
    );
  }

  restated(expr: Expr): Expr {
    if (isStatic(expr)) return expr;
    if (this.isCount(expr)) return this.largest();
    const list = isOp(expr, "sum") ? expr.args[0] : undefined;
    const sum = list?.kind === "comprehension" && !list.index && this.restatedSum(list);
    return sum || mapChildren(expr, (child) => this.restated(child));
  }
}

/** The expression with the largest value for each count of those in use. It is unchanged if it has none. */
export function withLargest(expr: Expr, labelling: Labelling, facts: Facts): Expr {
  const whole = facts.seenThrough(expr);
  if (!freeNames(whole).has(labelling.variable.name)) return expr;
  const restated = new Counts(labelling, facts).restated(whole);
  return restated === whole ? expr : restated;
}
