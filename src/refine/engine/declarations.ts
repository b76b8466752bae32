/** Refines a specification's declarations, which all of its models share. */
import { typicalSize } from "../../algebra/estimate.js";
import { assuming, noSymbols, type Known } from "../../algebra/facts.js";
import { and, compareInts, isTrue, ONE, ZERO } from "../../algebra/scalars.js";
import type { Specification, StatementOf } from "../../check/specification.js";
import { LimitExceeded } from "../../evaluate/arithmetic.js";
import { evaluate, type Environment } from "../../evaluate/evaluate.js";
import { hasItems, isInt, type Value } from "../../evaluate/values.js";
import type { RuleSet } from "../../rules/rule-set.js";
import { attributeFor } from "../../syntax/attributes.js";
import {
  enumSizeName,
  freshVariable,
  interval,
  isCollectionDomain,
  matrixDomain,
  operation,
  domainAsSet,
  typeOf,
} from "../../syntax/build.js";
import { cached } from "../../syntax/containers.js";
import { InputError, type Span } from "../../syntax/diagnostic.js";
import { asPrime, isPrime, type PrimeExpr } from "../../syntax/prime.js";
import {
  contains,
  freeNames,
  isStatic,
  mapDomain,
  mentions,
  same,
  substitute,
} from "../../syntax/traverse.js";
import type { Domain, Expr, Name, Statement } from "../../syntax/tree.js";
import { BOOL, eraseType, INT, isScalar } from "../../syntax/types.js";
import { leafValue } from "../forms/matrices.js";
import { parameterIn } from "../givens/derived.js";
import { asRows, computesNothing, shapeOf } from "../givens/lettings.js";
import { lengthOf } from "../loops/folds.js";
import { hasHelper } from "../globals/lift.js";
import { refineDomain } from "../forms/domains.js";
import { repeatsConstants, sizeInFull, unlessTooLarge } from "../growth.js";
import { countOf, menusFor } from "../layout/options.js";
import {
  domainOfValues,
  isIndexMeasure,
  measured,
  measureOf,
  type Measure,
} from "../layout/parameters.js";
import { variableOf, type Encoding, type Further, type Variable } from "../layout/variables.js";
import { hasWideInteger, type Sample } from "../layout/width.js";
import { literalOf } from "../literals.js";
import { total } from "../loops/partiality.js";
import { withConditions, type Binding, type Scope, type Session } from "../scope.js";
import { refine, REWRITER } from "./rewrite.js";

type Choosing = (variable: Variable) => bigint;

type Refining = (choice?: Choosing) => { value: Expr; conditions: Expr[] };

export interface Letting {
  readonly kind: "letting";
  readonly name: Name;
  /** For a matrix. */
  readonly domain?: Domain;
  /** In core form, what it is for. */
  readonly written: Expr;
  /** Its value, with the givens encoded as the model has them. */
  value(choice: Choosing): PrimeExpr;
  /** It is written only if used. */
  readonly optional?: boolean;
}

export type Declaration =
  | { readonly kind: "parameter"; readonly variable: Variable }
  | { readonly kind: "enum"; readonly type: string; readonly name: Name }
  | Letting
  | { readonly kind: "domain"; readonly name: Name; readonly domain: Domain }
  | { readonly kind: "where"; readonly value: PrimeExpr; readonly span: Span };

interface Extras extends Partial<Pick<Variable, "measures" | "constant" | "samples">> {
  /** The domain as declared, whose sizes an instance has to keep from being negative. */
  readonly stated?: Domain;
  readonly further?: Further;
}

/** Constants up to this many members are written where they are used. */
const INLINED = 4;
/** A condition is known through this many levels of lettings. */
const UNFOLDED = 3;
const PRIME_KINDS: ReadonlySet<string> = new Set(["int", "bool", "enum", "unnamed", "matrix"]);

export class Declarations {
  readonly session: Session;
  private readonly symbols = noSymbols();
  /** What the `where` conditions and the declared sizes say of every instance. */
  private known?: Known;
  readonly list: Declaration[] = [];
  readonly variables = new Map<string, Variable>();
  /** The lettings that are refined where they are used. */
  private readonly macros = new Map<string, Expr>();
  private readonly used = new Map<string, readonly Variable[]>();
  private readonly bindings = new Map<string, Binding>();
  /** The constant lettings, by their names in the specification. */
  private readonly constants: Environment = new Map();
  /** The instances that estimates are for, each with what it makes of the Essence′ scalars so far. */
  private readonly instances: readonly { values: Environment; scalars: Environment }[];

  constructor(
    spec: Specification,
    rules: RuleSet,
    /** Whether to break the symmetry with this name. */
    private readonly breaks: (symmetry: string) => boolean,
    instances: readonly Environment[] = [],
  ) {
    this.session = {
      rules,
      aliases: new Map(),
      enums: new Map(),
      fitted: new Map(),
      rankings: new Map(),
      partNames: new Set(),
      parameters: new Map(),
      derived: new Map(),
      helpers: new Map(),
      rewriting: [],
    };
    this.instances = instances.map((values) => ({ values, scalars: new Map() }));
    for (const statement of spec.statements) this.declare(statement);
  }

  /** The scope of the whole specification, with each variable under the choice given, unless it is among `followers`. */
  scope(
    span?: Span,
    choice = (variable: Variable): bigint => variable.initial,
    followers: readonly Encoding[] = [],
  ): Scope {
    const declared = (name: string): Binding | undefined => {
      const variable = this.variables.get(name);
      if (!variable) return this.bindings.get(name);
      const follower = followers.find((each) => each.variable === variable);
      return { value: (follower ?? variable.encoding(choice(variable))).value };
    };
    return {
      rewriter: REWRITER,
      session: this.session,
      symbols: this.symbols,
      known: this.known,
      declared,
      names: undefined,
      conditions: undefined,
      pinnable: [],
      posted: false,
      refined: undefined,
      span,
    };
  }

  /** A declared domain in normal form, and the conditions for its attributes to be defined. */
  domainOf(domain: Domain, span: Span): { value: Domain; conditions: Expr[] } {
    return withConditions({ ...this.scope(span), declaring: true, inDeclaration: true }, (scope) =>
      refineDomain(domain, scope),
    );
  }

  private declare(statement: Statement): void {
    const { span } = statement;
    switch (statement.kind) {
      case "enum": {
        const members = statement.members?.map(({ name }) => name);
        if (members) return void this.session.enums.set(statement.name, members);
        const name = this.extraGiven(enumSizeName(statement.name), interval(ZERO));
        this.bindings.set(enumSizeName(statement.name), { value: name });
        this.observe(name, (values) => values.get(enumSizeName(statement.name)));
        return void this.list.push({ kind: "enum", type: statement.name, name });
      }
      case "domain": {
        if (statement.domain.kind !== "int") return;
        const { value } = this.domainOf(statement.domain, span);
        const name = freshVariable(statement.name);
        if (value.kind === "int")
          this.session.aliases.set(statement.name, { ...value, alias: name.name });
        return void this.list.push({ kind: "domain", name, domain: value });
      }
      case "given":
        return this.declareGiven(statement);
      case "letting":
        return this.declareLetting(statement);
      case "where": {
        // The others are checked by translate-parameter, on the values themselves.
        const abstract = contains(statement.value, (each) => !PRIME_KINDS.has(typeOf(each).kind));
        const value = abstract ? undefined : refine(statement.value, this.scope(span));
        // One that needs helper variables is no longer a condition on the parameters alone.
        if (!value || isTrue(value) || !isStatic(value)) return;
        this.list.push({ kind: "where", value: asPrime(value), span });
        this.known = assuming(this.scope(), this.withUnfolded(value)).known;
        return;
      }
      default:
    }
  }

  private declareGiven(statement: StatementOf<"given" | "find" | "domain">): void {
    const { name, span } = statement;
    const measures: Measure[] = [];
    const stated = this.domainOf(statement.domain, span).value;
    const samples = this.instances.flatMap(({ values, scalars }): Sample[] => {
      const value = values.get(name);
      return value === undefined ? [] : [{ value, scalars }];
    });
    const type = typeOf(statement.domain);
    const shareOneRange = (path: readonly number[]): boolean =>
      samples.length > 0 &&
      samples.every(
        ({ value }) => measureOf(value, type, { path, quantity: "first" }) !== undefined,
      );
    const declare: Parameters<typeof measured>[1] = (path, quantity, exact, within) => {
      const word = isIndexMeasure(quantity) || exact ? quantity : attributeFor(quantity, "max");
      const given = this.extraGiven(
        `${name}_${word}`,
        isIndexMeasure(quantity) ? { kind: "int", type: INT } : interval(ZERO),
      );
      measures.push({ name: given.name, path, quantity });
      if (quantity === "size")
        this.symbols.typical.set(given.name, typicalSize(within, this.scope()));
      this.observe(given, (values) => {
        const value = values.get(name);
        return value === undefined ? value : measureOf(value, type, { path, quantity });
      });
      return given;
    };
    const domain = measured(stated, declare, shareOneRange);
    const variable = this.add(statement, "given", domain, { measures, samples });
    const { value } = variable.encoding(variable.initial);
    if (value.kind === "name") this.observe(value, (values) => values.get(name));
    this.list.push({ kind: "parameter", variable });
  }

  /** Estimates take an integer to be the largest that it is in the instances. */
  private observe({ name }: Name, valueIn: (values: Environment) => Value | undefined): void {
    const found = this.instances.map(({ values, scalars }) =>
      scalars.set(name, valueIn(values)).get(name),
    );
    const numbers = found.filter(isInt).map(Number);
    if (numbers.length > 0) this.symbols.typical.set(name, Math.max(...numbers));
  }

  private extraGiven(name: string, domain: Domain): Name {
    const given = freshVariable(name, INT);
    this.symbols.domains.set(given.name, domain);
    return given;
  }

  private constantValue({ name, value }: StatementOf<"letting">): Value | undefined {
    if (![...freeNames(value)].every((each) => this.constants.has(each))) return undefined;
    try {
      const constant = evaluate(value, this.constants);
      if (constant !== undefined && repeatsConstants(value, constant)) return undefined;
      return this.constants.set(name, constant).get(name);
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
    // An integer that no solver holds is folded into its uses.
    if (constant !== undefined && (!isInt(constant) || hasWideInteger(constant))) {
      const large =
        hasItems(constant) &&
        (constant.items.length > INLINED ||
          constant.kind === "matrix" ||
          constant.kind === "function");
      const domain = large && !hasWideInteger(constant) && domainOfValues([constant], type);
      if (!domain || countOf(menusFor(domain, "given", this.scope(span))) === 0n) {
        return void this.bindings.set(name, { value: literalOf(constant, type) });
      }
      return void this.list.push({
        kind: "parameter",
        variable: this.add(statement, "given", domain, { constant }),
      });
    }
    if (type.kind === "matrix" && isStatic(written) && this.declareMatrix(statement)) return;
    if (!isScalar(type) || type.kind === "any" || !isStatic(written)) return this.defer(statement);
    const isArithmetic = !contains(written, (each) => !isScalar(typeOf(each)));
    const refinedWith = this.refining(
      constant === undefined || isArithmetic ? written : literalOf(constant, type),
      span,
    );
    if ([refinedWith().value, ...refinedWith().conditions].some(hasHelper))
      return this.defer(statement);
    const own = freshVariable(name, type);
    const conditions = constant === undefined ? this.declareDefined(statement, refinedWith) : [];
    const valueWith = (choice?: Choosing): Expr => {
      const { value, conditions } = refinedWith(choice);
      return constant === undefined && conditions.length > 0
        ? total(value, this.scope(span))
        : value;
    };
    if (constant !== undefined) this.symbols.constants.set(own.name, constant);
    this.symbols.definitions.set(own.name, valueWith());
    this.observe(own, (values) => values.get(name));
    this.bindings.set(name, { value: own, conditions });
    this.list.push({
      kind: "letting",
      name: own,
      written,
      value: (choice) => asPrime(valueWith(choice)),
    });
  }

  /** Leaves a letting to be refined where it is used. */
  private defer({ name, value }: StatementOf<"letting">): void {
    this.macros.set(name, value);
    const size = sizeInFull(value, (used) => this.bindings.get(used));
    this.bindings.set(name, { deferred: value, names: undefined, size });
  }

  /** The givens and decision variables that a core expression uses, directly or through lettings that are written out. */
  variablesIn(expr: Expr): Variable[] {
    const found = [...freeNames(expr)].flatMap((name) => {
      const variable = this.variables.get(name);
      const macro = this.macros.get(name);
      if (variable) return [variable];
      return macro ? cached(this.used, name, () => this.variablesIn(macro)) : [];
    });
    return [...new Set(found)];
  }

  /** A letting's normal form under each choice for the givens. By default they have their first encodings. */
  private refining(written: Expr, span: Span): Refining {
    const variables = this.variablesIn(written);
    const known = new Map<string, ReturnType<Refining>>();
    return (choice = (variable) => variable.initial) =>
      cached(known, variables.map(choice).join(), () =>
        withConditions(this.scope(span, choice), (inner) => refine(written, inner)),
      );
  }

  /** If a letting may be undefined, declares the Boolean that says whether it is defined, and returns it. */
  private declareDefined(
    { name, value: written }: StatementOf<"letting">,
    refinedWith: Refining,
  ): Expr[] {
    if (refinedWith().conditions.length === 0) return [];
    const defined = freshVariable(`${name}_defined`, BOOL);
    const value = (choice: Choosing): PrimeExpr => asPrime(and(refinedWith(choice).conditions));
    this.list.push({ kind: "letting", name: defined, written, value, optional: true });
    return [defined];
  }

  /** False if the matrix is better written out at each use, or if Essence′ cannot declare it. */
  private declareMatrix(statement: StatementOf<"letting">): boolean {
    const { name, value: written, span } = statement;
    if (written.kind === "name") return false;
    const scope = this.scope(span);
    const refinedWith = this.refining(written, span);
    const first = unlessTooLarge(refinedWith);
    if (first && [first.value, ...first.conditions].some(hasHelper)) return false;
    const shape = first && !computesNothing(first.value) && shapeOf(first.value, scope);
    if (!first || !shape || shape.kind !== "matrix" || !parameterIn([first.value], scope))
      return false;
    const isCounted = (domain: Domain): boolean =>
      contains(domainAsSet(domain), ({ kind }) => kind === "comprehension");
    const listWith = (choice: Choosing): Expr => {
      // Where it is undefined, another encoding may give it another length.
      const { value } = first.conditions.length > 0 ? first : refinedWith(choice);
      const own = shapeOf(value, scope);
      const isAlike = own?.kind === "matrix" && same(own.items[1], shape.items[1]);
      return isAlike ? value : first.value;
    };
    const rowsWith = (choice: Choosing): Expr => total(asRows(listWith(choice)), scope);
    if (!isPrime(rowsWith((variable) => variable.initial))) return false;

    let index = shape.items[0];
    if (isCounted(index) && !("index" in first.value && first.value.index)) {
      const size = freshVariable(`${name}_size`, INT);
      const lengthWith = (choice: Choosing): Expr =>
        total(lengthOf(listWith(choice), scope), scope);
      this.symbols.definitions.set(
        size.name,
        lengthWith((variable) => variable.initial),
      );
      const value = (choice: Choosing): PrimeExpr => asPrime(lengthWith(choice));
      this.list.push({ kind: "letting", name: size, written, value, optional: true });
      index = interval(ONE, size);
    }
    const domain = mapDomain(matrixDomain(index, shape.items[1]), (end) => total(end, scope));
    const own = freshVariable(name, typeOf(domain));
    const conditions = this.declareDefined(statement, refinedWith);
    this.symbols.domains.set(own.name, domain);
    this.session.parameters.set(own.name, name);
    this.bindings.set(name, { value: leafValue(own, domain, scope), conditions });
    const value = (choice: Choosing): PrimeExpr => asPrime(rowsWith(choice));
    this.list.push({ kind: "letting", name: own, domain, written, value, optional: true });
    return true;
  }

  /** The condition, and the same of what its lettings stand for, since a proof replaces those first. */
  private withUnfolded(condition: Expr): Expr {
    const isArithmetic = (value: Expr): boolean =>
      !contains(value, ({ kind }) => kind === "comprehension");
    const forms = [condition];
    for (const form of forms) {
      const values = new Map(
        [...this.symbols.definitions].filter(
          ([name, value]) => mentions(form, name) && isArithmetic(value),
        ),
      );
      if (values.size > 0 && forms.length <= UNFOLDED) forms.push(substitute(form, values));
    }
    return forms.length > 1 ? operation("/\\", forms, BOOL) : condition;
  }

  add(...declared: Parameters<Declarations["variableFor"]>): Variable {
    const variable = this.variableFor(...declared);
    this.variables.set(variable.name, variable);
    return variable;
  }

  /** A variable that no name stands for yet. */
  variableFor(
    { name, span }: { name: string; span: Span },
    role: Variable["role"],
    domain: Domain,
    { stated = domain, further, ...extra }: Extras,
  ): Variable {
    const plain = this.scope(span);
    const scope = sizesIn(stated).reduce(
      (inner, size) => assuming(inner, this.withUnfolded(compareInts(">=", size, ZERO, plain))),
      plain,
    );
    const variable = variableOf(
      { name, span, role, domain, measures: [], ...extra },
      role === "given" ? () => true : this.breaks,
      scope,
      further,
    );
    // An instance that makes a size negative is refused, so the constraints may rely on that too.
    if (role === "find") this.known = scope.known;
    return variable;
  }
}

const sizesIn = (domain: Domain): Expr[] => [
  ...(isCollectionDomain(domain) ? domain.attributes.flatMap(({ value }) => value ?? []) : []),
  ...("items" in domain ? domain.items.flatMap(sizesIn) : []),
];
