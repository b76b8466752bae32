/**
 * Refinement turns each core expression into a normal form:
 *
 * - a scalar is an Essence′ expression;
 * - a tuple or variant is a literal of normal forms;
 * - a matrix is a list (see lists.ts), or a view of one;
 * - a collection is a "refined" node, or a view: an operator left unapplied until a rule asks for
 *   its members.
 *
 * A normal form is right wherever the original is defined, and may be anything elsewhere. The
 * conditions for being defined are gathered in the scope, and joined to the nearest Boolean.
 */
import type { Environment } from "../evaluate/evaluate.js";
import type { Rewrite, RuleSet } from "../rules/rule-set.js";
import type { Span } from "../syntax/diagnostic.js";
import type { Domain, Expr } from "../syntax/tree.js";

export interface Step {
  readonly rule: Pick<Rewrite, "name" | "span">;
  readonly before: Expr;
  readonly after: Expr;
  /** How many rule applications enclose this one. */
  readonly depth: number;
}

/** What the refinement of one specification shares. Its names are those of the Essence′ model. */
export interface Session {
  readonly rules: RuleSet;
  /** The declared domain of each parameter and decision variable. */
  readonly domains: Map<string, Domain>;
  /** The names that hold parts of an encoding, quantified ones included. */
  readonly slots: Set<string>;
  /** What the cost estimate takes a given's size to be. */
  readonly typical: Map<string, number>;
  readonly definitions: Map<string, Expr>;
  /** The lettings whose values are the same in every instance. */
  readonly constants: Environment;
  /** Refined integer domains, by the name that the specification declares. */
  readonly aliases: Map<string, Domain>;
  /** What the `where` conditions say of every instance. */
  known?: Known;
  /** Set while a derivation is being recorded. */
  steps?: Step[];
  /** The expressions whose rules are being applied, outermost first. */
  readonly rewriting: Expr[];
}

/** How much of a list its consumer sees. Less lets a cheaper list stand in for it. */
export type Sees = "values" | "counts" | "order";

export type Binding =
  | { readonly value: Expr; readonly conditions?: readonly Expr[] }
  /** Refined at each use, so that it can suit its consumer. */
  | { readonly deferred: Expr; readonly names: Names | undefined };

export interface Names {
  readonly name: string;
  readonly binding: Binding;
  readonly outer: Names | undefined;
}

export interface Loop {
  readonly kind: "loop";
  readonly name: string;
  readonly domain: Domain;
  /** Set when a condition turns out to allow only this value. */
  pinned?: Expr;
}

export interface Known {
  readonly entry: Loop | { readonly kind: "fact"; readonly test: Expr };
  readonly outer: Known | undefined;
}

export interface Scope {
  readonly session: Session;
  /** The specification's declarations, under the choices in force. */
  readonly declared: (name: string) => Binding | undefined;
  readonly names: Names | undefined;
  readonly known: Known | undefined;
  /** Absent where the expression is known to be defined. */
  readonly conditions: Expr[] | undefined;
  /** The enclosing loops that a condition may pin to one value, innermost first. */
  readonly pinnable: readonly Loop[];
  /** The Boolean being refined has to hold outright: it is under no negation or disjunction. */
  readonly posted: boolean;
  /** Operands that a failed match has already refined. */
  readonly refined: Map<Expr, Binding> | undefined;
  /** In a declaration an undefined integer bound is an input error, so the model need not allow for it. */
  readonly declaring?: boolean;
  /** The nearest place in the specification, for errors. */
  readonly span: Span | undefined;
}

export function newScope(session: Session, declared: Scope["declared"], span?: Span): Scope {
  return {
    session,
    declared,
    names: undefined,
    known: session.known,
    conditions: undefined,
    pinnable: [],
    posted: false,
    refined: undefined,
    span,
  };
}

export const withName = (scope: Scope, name: string, binding: Binding): Scope => ({
  ...scope,
  names: { name, binding, outer: scope.names },
});

export const knowing = (scope: Scope, entry: Known["entry"]): Scope => ({
  ...scope,
  known: { entry, outer: scope.known },
});

export function assuming(scope: Scope, test: Expr): Scope {
  if (test.kind === "op" && test.op === "/\\") return test.args.reduce(assuming, scope);
  return knowing(scope, { kind: "fact", test });
}

export const unchecked = (scope: Scope): Scope =>
  scope.conditions ? { ...scope, conditions: undefined } : scope;

/** Records a condition for the expression being refined to be defined. */
export function demand(scope: Scope, condition: () => Expr): void {
  if (!scope.conditions) return;
  const test = condition();
  if (test.kind !== "bool" || !test.value) scope.conditions.push(test);
}

/** Runs `refine` and keeps its conditions apart. */
export function apart<T>(
  scope: Scope,
  refine: (scope: Scope) => T,
): { value: T; conditions: Expr[] } {
  const conditions: Expr[] = [];
  return { value: refine({ ...scope, conditions }), conditions };
}

/** The domain of an Essence′ name: a loop variable, a parameter or a decision variable. */
export function domainOfName(name: string, scope: Scope): Domain | undefined {
  for (let at = scope.known; at; at = at.outer) {
    if (at.entry.kind === "loop" && at.entry.name === name) return at.entry.domain;
  }
  return scope.session.domains.get(name);
}

/** The declared domain of a name, or of an entry of a named matrix. */
export function domainOfLeaf(expr: Expr, scope: Scope): Domain | undefined {
  const leaf = expr.kind === "op" && expr.op === "index" ? expr.args[0]! : expr;
  let domain = leaf.kind === "name" ? domainOfName(leaf.name, scope) : undefined;
  while (domain?.kind === "matrix") domain = domain.items[1];
  return domain;
}

/** The index domains of a named matrix. */
export function dimensionsOf(matrix: Expr, scope: Scope): Domain[] {
  const dimensions: Domain[] = [];
  let domain = matrix.kind === "name" ? domainOfName(matrix.name, scope) : undefined;
  for (; domain?.kind === "matrix"; domain = domain.items[1]) dimensions.push(domain.items[0]);
  return dimensions;
}

/** Whether a scalar is a variable of an encoding, and not a part that has only one possible value. */
export function holdsPart(value: Expr, { session }: Scope): boolean {
  const leaf = value.kind === "op" && value.op === "index" ? value.args[0]! : value;
  return leaf.kind === "name" && session.slots.has(leaf.name);
}
