/**
 * Divides a specification's integers into sorts, as a type checker would that had no declarations to go by:
 * two places have one sort if a value can pass between them, or is compared across them. Whatever arithmetic, an
 * order or a given touches is plain. Each other sort could be declared as a type of its own.
 */
import { canonical } from "../../algebra/canonical.js";
import { offset } from "../../algebra/scalars.js";
import { fitsAll, signaturesOf, type Term } from "../../check/signatures.js";
import type { Specification } from "../../check/specification.js";
import { shapesOf } from "../../globals/operands.js";
import { factsOf } from "../../syntax/attributes.js";
import { isCollectionDomain, isOp, operation, reference, typeOf } from "../../syntax/build.js";
import { onlyOf, zip } from "../../syntax/containers.js";
import { mapDomain, substitute } from "../../syntax/traverse.js";
import type {
  Comprehension,
  Domain,
  Expr,
  IntDomain,
  Operation,
  Qualifier,
  Statement,
} from "../../syntax/tree.js";
import {
  ANY,
  BOOL,
  compound,
  INT,
  itemType,
  memberType,
  type CompoundType,
  type Type,
} from "../../syntax/types.js";

export interface Sort {
  /** Each parts the values below it from the rest, as the end of a domain or a test against a constant does. */
  readonly cuts: Expr[];
  isPlain: boolean;
  joined?: Sort;
}

/** For `x op c`, how far above `c` the cut is. */
const CUTS: Readonly<Partial<Record<string, number>>> = { "<": 0, ">=": 0, "<=": 1, ">": 1 };

const isNumeric = ({ kind }: Type): boolean => kind === "int" || kind === "enum";

export class Sorts {
  /**
   * The specification, with a type object of its own for each place that may have a sort. A constant
   * is a name there, and a test of order against one is membership of a named set: neither moves
   * under a renaming that crosses no cut.
   */
  readonly spec: Specification;
  private readonly sorts = new Map<Type, Sort>();
  private readonly types = new Map<string, Type>();
  /** The integers that have one value in each instance, in terms of the givens. */
  private readonly constants = new Map<string, Expr>();

  constructor(spec: Specification) {
    this.spec = { ...spec, statements: spec.statements.flatMap((each) => this.statement(each)) };
  }

  /** Nothing if the place is plain. */
  sortOf(type: Type): Sort | undefined {
    let sort = this.sorts.get(type);
    while (sort?.joined) sort = sort.joined;
    if (sort) this.sorts.set(type, sort);
    return sort?.isPlain ? undefined : sort;
  }

  /** With the lettings of constants written out. */
  spelledOut(expr: Expr): Expr {
    return substitute(expr, this.constants);
  }

  private fresh(cuts: readonly Expr[]): Type {
    const type: Type = { kind: "int" };
    this.sorts.set(type, { cuts: cuts.map((cut) => this.spelledOut(cut)), isPlain: false });
    return type;
  }

  private makePlain(type: Type): void {
    if ("items" in type) for (const item of type.items) this.makePlain(item);
    const sort = this.sortOf(type);
    if (sort) sort.isPlain = true;
  }

  private join(a: Type, b: Type): Type {
    if (a.kind === "any") return b;
    if (b.kind === "any") return a;
    if ("items" in a && "items" in b && a.kind === b.kind && a.kind !== "variant")
      return { ...a, items: a.items.map((item, at) => this.join(item, itemType(b, at))) };
    const first = this.sortOf(a);
    const second = this.sortOf(b);
    if (!first || !second) {
      this.makePlain(a);
      this.makePlain(b);
    } else if (first !== second) {
      const isLonger = first.cuts.length >= second.cuts.length;
      const kept = isLonger ? first : second;
      const other = isLonger ? second : first;
      other.joined = kept;
      for (const cut of other.cuts) kept.cuts.push(cut);
    }
    return a;
  }

  private statement(statement: Statement): Statement[] {
    switch (statement.kind) {
      case "given":
        if (isNumeric(typeOf(statement.domain)))
          this.constants.set(statement.name, reference(statement.name, INT));
        return [];
      case "find": {
        const domain = this.domain(statement.domain);
        this.types.set(statement.name, typeOf(domain));
        return [{ ...statement, domain }];
      }
      case "letting": {
        if (this.isConstant(statement.value)) {
          this.constants.set(statement.name, this.spelledOut(statement.value));
          return [];
        }
        const value = this.expr(statement.value);
        const domain = statement.domain && this.domain(statement.domain);
        this.types.set(statement.name, this.join(domain ? typeOf(domain) : ANY, typeOf(value)));
        return [{ ...statement, value, domain }];
      }
      case "constraint":
      case "minimising":
      case "maximising":
        return [{ ...statement, value: this.plain(statement.value) }];
      default:
        return [];
    }
  }

  private isConstant(expr: Expr): boolean {
    if (expr.kind === "name") return this.constants.has(expr.name);
    if (expr.kind !== "op") return expr.kind === "int";
    const isSum = isOp(expr, "+") || isOp(expr, "-") || isOp(expr, "negate");
    return isSum && expr.args.every((arg) => this.isConstant(arg));
  }

  private plain(expr: Expr): Expr {
    const sorted = this.expr(expr);
    this.makePlain(typeOf(sorted));
    return sorted;
  }

  private domain(written: Domain): Domain {
    return this.sorted(
      mapDomain(written, (each) => this.plain(each)),
      written,
    );
  }

  /** `written` has the bounds as they were, for the cuts. */
  private sorted(domain: Domain, written: Domain): Domain {
    if (written.kind === "int") return { ...domain, type: this.typeOfRanges(written) };
    if (!("items" in domain && "items" in written) || domain.kind === "variant") return domain;
    const items = zip<Domain, Domain>(domain.items, written.items).map(([item, own]) =>
      this.sorted(item, own),
    );
    const type = { ...typeOf(domain), items: items.map(typeOf) } as CompoundType;
    if (domain.kind === "matrix" && domain.indefinite) this.makePlain(itemType(type, 0));
    const attributes = isCollectionDomain(domain) ? domain.attributes : [];
    if (domain.kind === "relation" && attributes.some(({ name }) => factsOf(name).square))
      this.join(itemType(itemType(type, 0), 0), itemType(itemType(type, 0), 1));
    return { ...domain, items, type } as Domain;
  }

  private typeOfRanges(domain: IntDomain): Type {
    const { ranges = [] } = domain;
    if (!isNumeric(typeOf(domain)) || ranges.some(({ kind }) => kind === "members"))
      return typeOf(domain);
    const cuts = ranges.flatMap((range) =>
      range.kind === "interval"
        ? [range.low, range.high && offset(range.high, 1)]
        : [range.value, offset(range.value, 1)],
    );
    return this.fresh(cuts.filter((cut) => cut !== undefined));
  }

  private expr(expr: Expr): Expr {
    if (this.isConstant(expr))
      return reference(`=${canonical(expr)}`, this.fresh([expr, offset(expr, 1)]));
    switch (expr.kind) {
      case "name":
        return { ...expr, type: this.types.get(expr.name) ?? expr.type };
      case "domain": {
        const domain = this.domain(expr.domain);
        return { ...expr, domain, type: compound("set", typeOf(domain)) };
      }
      case "matrix": {
        const items = expr.items.map((item) => this.expr(item));
        const entry = items.reduce((type, item) => this.join(type, typeOf(item)), ANY);
        const index = expr.index && this.domain(expr.index);
        const type = compound("matrix", index ? typeOf(index) : INT, entry);
        return { ...expr, items, index, type };
      }
      case "comprehension":
        return this.comprehension(expr);
      case "op":
        return this.orderTest(expr) ?? this.operation(expr);
      default:
        return expr;
    }
  }

  private comprehension(list: Comprehension): Expr {
    const index = list.index && this.domain(list.index);
    const qualifiers = list.qualifiers.map((each) => this.qualifier(each));
    const body = this.expr(list.body);
    const loop = onlyOf(qualifiers);
    if (index && loop?.kind === "over") this.join(typeOf(index), typeOf(loop.domain));
    const type = compound("matrix", index ? typeOf(index) : INT, typeOf(body));
    return { ...list, index, qualifiers, body, type };
  }

  private qualifier(qualifier: Qualifier): Qualifier {
    switch (qualifier.kind) {
      case "over": {
        const domain = this.domain(qualifier.domain);
        this.bind(qualifier.pattern, typeOf(domain));
        return { ...qualifier, domain };
      }
      case "from": {
        const source = this.expr(qualifier.source);
        this.bind(qualifier.pattern, memberType(typeOf(source)) ?? ANY);
        return { ...qualifier, source };
      }
      case "let": {
        const value = this.expr(qualifier.value);
        this.bind(qualifier.pattern, typeOf(value));
        return { ...qualifier, value };
      }
      case "if":
        return { ...qualifier, test: this.expr(qualifier.test) };
      case "binder":
        throw new Error("a binder is not in core form");
    }
  }

  private bind(pattern: Expr, type: Type): void {
    if (pattern.kind === "name") this.types.set(pattern.name, type);
    if (pattern.kind !== "op") return;
    for (const [at, item] of pattern.args.entries()) this.bind(item, itemType(type, at));
  }

  /** A comparison by order with a constant, as membership of the values on one side of it. */
  private orderTest({ op, args: [left, right] }: Operation): Expr | undefined {
    const above = CUTS[op];
    if (above === undefined || !left || !right) return undefined;
    const isMirrored = this.isConstant(left);
    if (isMirrored === this.isConstant(right)) return undefined;
    const bound = isMirrored ? left : right;
    const value = this.expr(isMirrored ? right : left);
    const type = this.fresh([offset(bound, isMirrored ? 1 - above : above)]);
    this.join(typeOf(value), type);
    const name = isMirrored ? `${canonical(bound)}${op}` : `${op}${canonical(bound)}`;
    return operation("in", [value, reference(name, compound("set", type))], BOOL);
  }

  private operation(expr: Operation): Expr {
    const [first, second] = expr.args;
    if (isOp(expr, "index") && first && second?.kind === "int") {
      const whole = this.expr(first);
      const { kind } = typeOf(first);
      if (kind === "tuple" || kind === "record") {
        const type = itemType(typeOf(whole), Number(second.value) - 1);
        return { ...expr, args: [whole, second], type };
      }
      return this.applied(expr, [whole, this.expr(second)]);
    }
    return this.applied(
      expr,
      expr.args.map((arg) => this.expr(arg)),
    );
  }

  private applied(expr: Operation, args: readonly Expr[]): Expr {
    const types = args.map(typeOf);
    const type = this.resultOf(expr, types);
    if (!type) for (const each of types) this.makePlain(each);
    return { ...expr, args, type: type ?? expr.type };
  }

  /** Nothing if it is not known how the operator passes its operands' values on. */
  private resultOf(expr: Operation, operands: readonly Type[]): Type | undefined {
    const own = typeOf(expr);
    if (operands.every(({ kind }) => kind === "bool") && !("items" in own)) return own;
    if (isOp(expr, "tuple") && "items" in own) return { ...own, items: operands };
    const only = onlyOf(operands);
    if (isOp(expr, "collect") && only && own.kind === "relation")
      return compound("relation", memberType(only) ?? ANY);
    const written = expr.args.map(typeOf);
    const signature = expr.global
      ? { operands: shapesOf(expr.global.data), result: undefined }
      : signaturesOf(expr.op).find((each) => fitsAll(each.operands, written));
    if (!signature) return undefined;
    const variables = new Map<string, Type>();
    for (const [term, type] of zip(signature.operands, operands)) this.match(term, type, variables);
    return signature.result ? instantiate(signature.result, variables) : own;
  }

  private match({ head, args }: Term, type: Type, variables: Map<string, Type>): void {
    if (head === "n" || head === "o" || head === "int") this.makePlain(type);
    if (head.length === 1) variables.set(head, this.join(variables.get(head) ?? ANY, type));
    const isListed = head === "list" || head === "entries" || head === "members";
    for (const [at, arg] of args.entries())
      this.match(arg, isListed ? (memberType(type) ?? ANY) : itemType(type, at), variables);
  }
}

function instantiate({ head, args }: Term, variables: ReadonlyMap<string, Type>): Type {
  if (head === "n" || head === "int") return INT;
  if (head === "bool") return BOOL;
  if (head.length === 1) return variables.get(head) ?? ANY;
  const items = args.map((arg) => instantiate(arg, variables));
  return { kind: head as CompoundType["kind"], items };
}
