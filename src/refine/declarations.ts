/** Refines a specification's declarations, which all of its models share. */
import type { Specification, StatementOf } from "../check/specification.js";
import { LimitExceeded } from "../evaluate/arithmetic.js";
import { evaluate, type Environment } from "../evaluate/evaluate.js";
import { hasItems, isInt, type Value } from "../evaluate/values.js";
import type { RuleSet } from "../rules/rule-set.js";
import {
  enumSizeName,
  freshName,
  interval,
  isCollectionDomain,
  reference,
  typeOf,
} from "../syntax/build.js";
import { fail, InputError, type Span } from "../syntax/diagnostic.js";
import { showDomain } from "../syntax/printer.js";
import { contains, freeNames, isStatic } from "../syntax/traverse.js";
import type { Domain, Expr, Name, Statement } from "../syntax/tree.js";
import { BOOL, eraseType, INT, isScalar } from "../syntax/types.js";
import { cellsOf, typicalSize } from "./cost.js";
import { refineDomain } from "./domains.js";
import { declareLeaves, layOut, valueOfLayout, type Laid } from "./layouts.js";
import { lightest } from "./lightest.js";
import { countOf, nthChoices, numberOf, outerCollections, slotsFor, type Slot } from "./options.js";
import { domainOfValues, measured, type Measure } from "./parameters.js";
import { total } from "./partiality.js";
import { refine } from "./rewrite.js";
import { and, compareInts, isTrue, ZERO } from "./scalars.js";
import { apart, assuming, newScope, type Binding, type Scope, type Session } from "./scope.js";
import { literalOf } from "./values.js";

/** A variable under one choice of representations. */
export interface Encoding {
  readonly variable: Variable;
  /** The choice's number among the variable's slots. */
  readonly number: bigint;
  readonly laid: Laid;
  readonly value: Expr;
  /** The number of Essence′ scalars, at nominal parameter values. */
  readonly cells: number;
}

/** A decision variable, a given, or a constant letting that is laid out like a given. */
export interface Variable {
  readonly name: string;
  readonly span: Span;
  readonly role: "find" | "given";
  readonly domain: Domain;
  readonly slots: readonly Slot[];
  /** The choice with the fewest scalars. */
  readonly initial: bigint;
  readonly measures: readonly Measure[];
  readonly constant?: Value;
  encoding(number: bigint): Encoding;
}

export type Declaration =
  | { readonly kind: "parameter"; readonly variable: Variable }
  | { readonly kind: "enum"; readonly type: string; readonly name: Name }
  /** An optional letting is the refiner's own, and is written only if used. */
  | {
      readonly kind: "letting";
      readonly name: Name;
      readonly value: Expr;
      readonly optional?: boolean;
    }
  | { readonly kind: "domain"; readonly name: Name; readonly domain: Domain }
  | { readonly kind: "where"; readonly value: Expr };

/** Constants up to this many members are written where they are used. */
const INLINED = 4;
/** Solvers hold no larger integer, so one beyond it is folded into its uses. */
const WIDE = 2 ** 31;

export class Declarations {
  readonly session: Session;
  readonly list: Declaration[] = [];
  readonly variables = new Map<string, Variable>();
  /** The lettings that are refined where they are used. */
  readonly macros = new Map<string, Expr>();
  private readonly bindings = new Map<string, Binding>();
  /** The constant lettings, by their names in the specification. */
  private readonly constants: Environment = new Map();

  constructor(
    spec: Specification,
    rules: RuleSet,
    private readonly breaksSymmetry: boolean,
  ) {
    const [domains, definitions, constants, aliases] = [new Map(), new Map(), new Map(), new Map()];
    this.session = {
      rules,
      domains,
      definitions,
      constants,
      aliases,
      slots: new Set(),
      typical: new Map(),
      rewriting: [],
    };
    for (const statement of spec.statements) this.declare(statement);
  }

  /** The scope of the whole specification, with each variable under the choice given. */
  scope(span?: Span, choice = (variable: Variable): bigint => variable.initial): Scope {
    const declared = (name: string): Binding | undefined => {
      const variable = this.variables.get(name);
      return variable
        ? { value: variable.encoding(choice(variable)).value }
        : this.bindings.get(name);
    };
    return newScope(this.session, declared, span);
  }

  /** A declared domain in normal form, and the conditions for its attributes to be defined. */
  domainOf(domain: Domain, span: Span): { value: Domain; conditions: Expr[] } {
    return apart({ ...this.scope(span), declaring: true }, (scope) => refineDomain(domain, scope));
  }

  private declare(statement: Statement): void {
    const { span } = statement;
    switch (statement.kind) {
      case "enum": {
        if (statement.members) return;
        const name = this.extraGiven(enumSizeName(statement.name), interval(ZERO));
        this.bindings.set(enumSizeName(statement.name), { value: name });
        return void this.list.push({ kind: "enum", type: statement.name, name });
      }
      case "domain": {
        if (statement.domain.kind !== "int") return;
        const { value } = this.domainOf(statement.domain, span);
        const name = reference(freshName(statement.name));
        if (value.kind === "int")
          this.session.aliases.set(statement.name, { ...value, alias: name.name });
        return void this.list.push({ kind: "domain", name, domain: value });
      }
      case "given": {
        const measures: Measure[] = [];
        const domain = measured(
          this.domainOf(statement.domain, span).value,
          (path, quantity, exact, within) => {
            const word = exact ? quantity : `max${quantity[0]!.toUpperCase()}${quantity.slice(1)}`;
            const isIndex = quantity === "first" || quantity === "last";
            const name = this.extraGiven(
              `${statement.name}_${word}`,
              isIndex ? { kind: "int", type: INT } : interval(ZERO),
            );
            measures.push({ name: name.name, path, quantity });
            if (quantity === "size")
              this.session.typical.set(name.name, typicalSize(within, this.scope()));
            return name;
          },
        );
        return void this.list.push({
          kind: "parameter",
          variable: this.add(statement, "given", domain, { measures }),
        });
      }
      case "letting":
        return this.declareLetting(statement);
      case "where": {
        // The others are checked by translate-parameter, on the values themselves.
        const abstract = contains(statement.value, (each) =>
          /^(?!int|bool|enum|unnamed|matrix)/.test(typeOf(each).kind),
        );
        const value = abstract ? undefined : refine(statement.value, this.scope(span));
        if (!value || isTrue(value)) return;
        this.list.push({ kind: "where", value });
        this.session.known = assuming(this.scope(), value).known;
        return;
      }
      default:
    }
  }

  private extraGiven(name: string, domain: Domain): Name {
    const given = reference(freshName(name), INT);
    this.session.domains.set(given.name, domain);
    return given;
  }

  private constantValue({ name, value }: StatementOf<"letting">): Value | undefined {
    if (![...freeNames(value)].every((each) => this.constants.has(each))) return undefined;
    try {
      return this.constants.set(name, evaluate(value, this.constants)).get(name);
    } catch (error) {
      // Too large to evaluate here, it may still be small enough as a model.
      if (error instanceof LimitExceeded || error instanceof InputError) return undefined;
      throw error;
    }
  }

  private declareLetting(statement: StatementOf<"letting">): void {
    const { name, value: written, span } = statement;
    const type = eraseType(typeOf(statement.domain ?? written));
    const constant = this.constantValue(statement);
    if (
      constant !== undefined &&
      (!isScalar(type) || !isInt(constant) || constant >= WIDE || constant <= -WIDE)
    ) {
      const large =
        hasItems(constant) &&
        (constant.items.length > INLINED ||
          constant.kind === "matrix" ||
          constant.kind === "function");
      const domain = large && !hasWideInteger(constant) && domainOfValues([constant], type);
      if (!domain || countOf(slotsFor(domain, "given", this.scope(span))) === 0n) {
        return void this.bindings.set(name, { value: literalOf(constant, type) });
      }
      return void this.list.push({
        kind: "parameter",
        variable: this.add(statement, "given", domain, { constant }),
      });
    }
    if (!isScalar(type) || type.kind === "any" || !isStatic(written)) {
      this.macros.set(name, written);
      return void this.bindings.set(name, { deferred: written, names: undefined });
    }
    const scope = this.scope(span);
    const isArithmetic = !contains(written, (each) => !isScalar(typeOf(each)));
    const refined = apart(scope, (inner) =>
      constant === undefined || isArithmetic ? refine(written, inner) : literalOf(constant, type),
    );
    const own = reference(freshName(name), type);
    const conditions: Expr[] = [];
    let { value } = refined;
    if (constant === undefined && refined.conditions.length > 0) {
      const defined = reference(freshName(`${name}_defined`), BOOL);
      this.list.push({
        kind: "letting",
        name: defined,
        value: and(refined.conditions),
        optional: true,
      });
      conditions.push(defined);
      value = total(value, scope);
    }
    if (constant !== undefined) this.session.constants.set(own.name, constant);
    this.session.definitions.set(own.name, value);
    this.bindings.set(name, { value: own, conditions });
    this.list.push({ kind: "letting", name: own, value });
  }

  /** `stated` is the domain as declared, whose sizes an instance has to keep from being negative. */
  add(
    { name, span }: { name: string; span: Span },
    role: Variable["role"],
    domain: Domain,
    { stated = domain, ...extra }: { stated?: Domain; measures?: Measure[]; constant?: Value },
  ): Variable {
    const sizes = (each: Domain): Expr[] => [
      ...(isCollectionDomain(each) ? each.attributes.flatMap(({ value }) => value ?? []) : []),
      ...("items" in each ? each.items.flatMap(sizes) : []),
    ];
    const plain = this.scope(span);
    const scope = sizes(stated).reduce(
      (inner, size) => assuming(inner, compareInts(">=", size, ZERO, plain)),
      plain,
    );
    const slots = slotsFor(domain, role, scope);
    const unfit = outerCollections(domain).find((_, at) => slots[at]!.length === 0);
    if (unfit)
      fail(`no representation fits ${showDomain(unfit)}`, span, "a rule file may be missing");
    const purpose = { name, role, breaksSymmetry: role === "given" || this.breaksSymmetry };
    const encodings = new Map<bigint, Encoding>();
    const encoding = (number: bigint): Encoding => {
      if (!encodings.has(number)) {
        const laid = layOut(domain, nthChoices(slots, number), purpose, scope);
        declareLeaves(laid, scope);
        const cells = [...laid.declared.values()].reduce(
          (sum, each) => sum + cellsOf(each, scope),
          0,
        );
        encodings.set(number, { variable, number, laid, value: valueOfLayout(laid, scope), cells });
      }
      return encodings.get(number)!;
    };
    const initial = numberOf(slots, lightest(slots, scope));
    const variable: Variable = {
      name,
      span,
      role,
      domain,
      slots,
      initial,
      measures: [],
      ...extra,
      encoding,
    };
    // A parameter's names have to be older than those of the declarations that use it.
    if (role === "given") encoding(initial);
    this.variables.set(name, variable);
    return variable;
  }
}

function hasWideInteger(value: Value): boolean {
  if (isInt(value)) return value >= WIDE || value <= -WIDE;
  if (typeof value !== "object" || value === null) return false;
  return ("items" in value ? value.items : "value" in value ? [value.value] : value).some(
    hasWideInteger,
  );
}
