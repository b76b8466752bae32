/**
 * Refinement turns each core expression into a normal form:
 *
 * - a scalar is an Essence′ expression;
 * - a tuple or variant is a literal of normal forms;
 * - a matrix is a list (see algebra/lists.ts), or a view of one;
 * - a collection is a "refined" node, or a view: an operator left unapplied until a rule asks for
 *   its members.
 *
 * A normal form is right wherever the original is defined, and may be anything elsewhere. The
 * conditions for being defined are gathered in the scope, and joined to the nearest Boolean.
 */
import type { Facts, Loop } from "../algebra/facts.js";
import type { Helper } from "../globals/helpers.js";
import type { Representation, Rewrite, RuleSet } from "../rules/rule-set.js";
import { isOp } from "../syntax/build.js";
import type { Span } from "../syntax/diagnostic.js";
import type { Global } from "../syntax/globals.js";
import type { Operator } from "../syntax/operators.js";
import type { Domain, Expr, Name } from "../syntax/tree.js";

export interface Step {
  readonly rule: Pick<Rewrite, "name" | "span">;
  readonly before: Expr;
  readonly after: Expr;
  /** How many rule applications enclose this one. */
  readonly depth: number;
}

/**
 * The way back into the engine. Refining is recursive by nature: a form may need an operator applied,
 * and that may need forms. The forms are handed this, so they do not import what imports them.
 */
export interface Rewriter {
  /** The normal form of a core expression. */
  refine(expr: Expr, scope: Scope, sees?: Sees): Expr;
  /** Applies an operator to normal forms. */
  apply(op: Operator, operands: readonly Expr[], scope: Scope): Expr;
  /** Joins a list for each value of a domain that Essence′ lacks, by choosing it a representation. */
  overEncodings(name: string, domain: Domain, scope: Scope, each: Each): Expr;
}

/** Gives the list that stands for one value. */
export type Each = (value: Expr, scope: Scope) => Expr;

/** The normal form of a function's result, from that of its argument. */
export type Call = (argument: Expr, scope: Scope) => Expr;

/** A rule's derived givens, for one choice of the operands that they are computed from. */
export interface DerivedGivens {
  readonly rule: Rewrite;
  /** As Essence over the model's names. */
  readonly operands: ReadonlyMap<string, Expr>;
  /** The operands that stand for domains. */
  readonly domains: ReadonlySet<string>;
  /** By their names in the rule, in its order. */
  readonly givens: ReadonlyMap<string, { readonly name: Name; readonly domain: Domain }>;
}

/** What the nodes of one helper variable stand for. */
export interface HelperUse {
  /** The name of its rule or global. */
  readonly title: string;
  readonly helper: Helper;
  /** All of that rule's, in order. */
  readonly helpers: readonly Helper[];
  /** The names of the operands that a node carries. */
  readonly operands: readonly string[];
  /** Set if the helper is the value of this global. */
  readonly whole?: Global;
}

/** What the refinement of one specification shares. */
export interface Session {
  readonly rules: RuleSet;
  /** The Essence′ names that hold parts of an encoding, quantified ones included. */
  readonly partNames: Set<string>;
  /** The Essence′ names whose values depend on the instance, each with the specification's name that it is for. */
  readonly parameters: Map<string, string>;
  /** By the Essence′ name of each. */
  readonly derived: Map<string, DerivedGivens>;
  /** By the name that marks their nodes. */
  readonly helpers: Map<string, HelperUse>;
  /** Refined integer domains, by the name that the specification declares. */
  readonly aliases: Map<string, Domain>;
  /** The members of each enum that lists them. */
  readonly enums: Map<string, readonly string[]>;
  /** For a variable, the reformulations fitted to it, which are in no rule file as they stand. */
  readonly fitted: Map<string, Representation[]>;
  /** For a partition whose constraints rank its elements, the list of those with the most constrained first. */
  readonly rankings: Map<string, () => Expr>;
  /** Set while a derivation is being recorded. */
  steps?: Step[];
  /** The expressions whose rules are being applied, outermost first. */
  readonly rewriting: Expr[];
}

/** How much of a list its consumer sees. Less lets a cheaper list stand in for it. */
export type Sees = "values" | "counts" | "order";

export type Binding =
  | { readonly value: Expr; readonly conditions?: readonly Expr[] }
  /** Refined at each use, so that it can suit its consumer. `size` counts the like names in it in full. */
  | { readonly deferred: Expr; readonly names: Names | undefined; readonly size: number };

export interface Names {
  readonly name: string;
  readonly binding: Binding;
  readonly outer: Names | undefined;
}

export interface Scope extends Facts {
  readonly rewriter: Rewriter;
  readonly session: Session;
  /** The specification's declarations, under the choices in force. */
  readonly declared: (name: string) => Binding | undefined;
  readonly names: Names | undefined;
  /** Absent where the expression is known to be defined. */
  readonly conditions: Expr[] | undefined;
  /** The enclosing loops that a condition may pin to one value, innermost first. */
  readonly pinnable: readonly Loop[];
  /** The Boolean being refined has to hold outright: it is under no negation or disjunction. */
  readonly posted: boolean;
  /** In the rule being applied, `before` is the language's order. */
  readonly ordersByValue?: boolean;
  /** In the rule being applied, what `urgentFirst` gives for these elements. */
  readonly ranking?: { readonly elements: Domain; readonly order: () => Expr };
  /** Operands that a failed match has already refined. */
  readonly refined: Map<Expr, Binding> | undefined;
  /** How to apply the functions that the enclosing rules' patterns have matched, by their stand-ins' names. */
  readonly calls?: ReadonlyMap<string, Call>;
  /** In a declaration an undefined integer bound is an input error, so the model need not allow for it. */
  readonly declaring?: boolean;
  /** What is being refined belongs to a declaration, and so can mention no variable. */
  readonly inDeclaration?: boolean;
  /** The nearest place in the specification, for errors. */
  readonly span: Span | undefined;
}

export const withName = (scope: Scope, name: string, binding: Binding): Scope => ({
  ...scope,
  names: { name, binding, outer: scope.names },
});

export const unchecked = (scope: Scope): Scope =>
  scope.conditions ? { ...scope, conditions: undefined } : scope;

/** Records a condition for the expression being refined to be defined. */
export function demand(scope: Scope, condition: () => Expr): void {
  if (!scope.conditions) return;
  const test = condition();
  if (test.kind !== "bool" || !test.value) scope.conditions.push(test);
}

/** Runs `refine` and returns its conditions beside its result, in place of adding them to the scope. */
export function withConditions<T>(
  scope: Scope,
  refine: (scope: Scope) => T,
): { value: T; conditions: Expr[] } {
  const conditions: Expr[] = [];
  return { value: refine({ ...scope, conditions }), conditions };
}

/** The normal form of a core expression, if it is always defined. */
export function definedValue(expr: Expr, scope: Scope, sees?: Sees): Expr | undefined {
  const { value, conditions } = withConditions(scope, (inner) =>
    scope.rewriter.refine(expr, inner, sees),
  );
  return conditions.length === 0 ? value : undefined;
}

/** Whether a scalar is a variable of an encoding, and not a part that has only one possible value. */
export function holdsPart(value: Expr, { session }: Scope): boolean {
  const leaf = isOp(value, "index") ? value.args[0] : value;
  return leaf.kind === "name" && session.partNames.has(leaf.name);
}

/** No condition in what follows speaks for all of the enclosing loops' items. */
export const unpinnable = (scope: Scope): Scope =>
  scope.pinnable.length > 0 ? { ...scope, pinnable: [] } : scope;

export function lookUp(name: string, scope: Scope): Binding | undefined {
  for (let at = scope.names; at; at = at.outer) if (at.name === name) return at.binding;
  return scope.declared(name);
}
