/** What the checker knows at a point of a file, and where it puts its findings. */
import { displayName } from "../syntax/build.js";
import { cached } from "../syntax/containers.js";
import {
  didYouMean,
  InputError,
  MAX_ERRORS,
  type Diagnostic,
  type Span,
} from "../syntax/diagnostic.js";
import { NO_GLOBALS, type GlobalFile } from "../syntax/globals.js";
import type { Dialect, Domain, Expr } from "../syntax/tree.js";
import { ANY, type Type } from "../syntax/types.js";

export type Entity = { readonly span?: Span } & (
  | {
      readonly kind: "value";
      /** What a use of the name becomes. */
      readonly expr: Expr;
      /** A domain that holds the value, where one is known. */
      readonly domain?: Domain;
      /** A letting's value. */
      readonly definition?: Expr;
      /** Set on a name that stands for the whole pairs of a sequence or function. */
      readonly pairsOf?: "sequence" | "function" | "permutation";
    }
  | { readonly kind: "domain"; readonly domain: Domain }
);

export interface Scope {
  readonly names: Map<string, Entity>;
  readonly outer?: Scope;
  /** Finds the names that are too many, or too costly, to declare in advance. */
  readonly resolve?: (name: string) => Entity | undefined;
  /** Some of those names, to compare a misspelt one with. */
  readonly suggestions?: () => readonly string[];
  /** The user's own global constraints. */
  readonly globals?: readonly GlobalFile[];
  /** In a global's native form, what is applied and not declared is a solver's predicate. */
  readonly hasPredicates?: boolean;
}

export interface Context {
  readonly dialect: Dialect;
  readonly scope: Scope;
  readonly diagnostics: Diagnostic[];
  /** The variant types declared so far, which give a variant literal its other fields. */
  readonly variants: Type[];
  /** For editors: hears of each name where it is declared or used. The span may hold more than the name. */
  readonly onName?: (name: string, span: Span, entity: Entity) => void;
}

export function newContext(dialect: Dialect, outer?: Scope): Context {
  return { dialect, scope: { names: new Map(), outer }, diagnostics: [], variants: [] };
}

/** The same names, and these globals of the user's. */
export const withGlobals = (context: Context, globals?: readonly GlobalFile[]): Context =>
  globals?.length ? { ...context, scope: { ...context.scope, globals } } : context;

export const nearestScope = (scope: Scope, has: (scope: Scope) => unknown): Scope | undefined =>
  has(scope) ? scope : scope.outer && nearestScope(scope.outer, has);

export const ownGlobals = (scope: Scope): readonly GlobalFile[] =>
  nearestScope(scope, ({ globals }) => globals)?.globals ?? NO_GLOBALS;

export function innerContext(context: Context): Context {
  return { ...context, scope: { names: new Map(), outer: context.scope } };
}

export function lookUp({ scope }: Context, name: string): Entity | undefined {
  for (let at: Scope | undefined = scope; at; at = at.outer) {
    const entity = at.names.get(name) ?? at.resolve?.(name);
    if (entity) return entity;
  }
  return undefined;
}

/** Looks up a name where the text uses it. */
export function use(context: Context, name: string, span: Span | undefined): Entity | undefined {
  const entity = lookUp(context, name);
  if (entity && span) context.onName?.(name, span, entity);
  return entity;
}

const PAIRS = {
  sequence: "a position and a value",
  function: "an argument and its result",
  permutation: "a moved point and its image",
} as const;

/** For an operand that does not fit, if it may have been meant as one half of a pair. */
export function pairHint(operands: readonly Expr[], context: Context): string | undefined {
  for (const operand of operands) {
    const entity = operand.kind === "name" ? lookUp(context, operand.name) : undefined;
    if (operand.kind !== "name" || entity?.kind !== "value" || !entity.pairsOf) continue;
    const kind = entity.pairsOf;
    const name = displayName(operand.name);
    return `a ${kind}'s members are pairs of ${PAIRS[kind]}: bind (_, ${name}) in place of ${name}`;
  }
  return undefined;
}

/** Stands for an expression already reported. Its type fits anywhere, so errors do not cascade. */
export const FAULTY: Expr = { kind: "name", name: "_", type: ANY };

export function report(context: Context, message: string, span?: Span, hint?: string): Expr {
  // `find a, b : D` checks D for each name.
  const recent = context.diagnostics.slice(-MAX_ERRORS);
  if (!recent.some((each) => each.message === message && each.span?.start === span?.start)) {
    context.diagnostics.push({ severity: "error", message, span, hint });
  }
  return FAULTY;
}

const unknownNames = new WeakMap<Diagnostic[], Set<string>>();

/** Reports an undeclared name once, then lets it pass. */
export function reportUnknown(
  context: Context,
  name: string,
  span: Span | undefined,
  others: Iterable<string>,
): Expr {
  const { diagnostics } = context;
  const message = name.startsWith("?")
    ? `the metavariable '${name}' is not bound by the pattern`
    : `'${name}' is not declared`;
  const reported = cached(unknownNames, diagnostics, () => new Set<string>());
  if (reported.has(name)) return FAULTY;
  reported.add(name);
  // Further errors are only counted, so they need no costly hint.
  if (reported.size > MAX_ERRORS) return report(context, message, span);
  const candidates = [...others];
  for (let at: Scope | undefined = context.scope; at; at = at.outer) {
    for (const each of at.names.keys()) candidates.push(each);
    for (const each of at.suggestions?.() ?? []) candidates.push(each);
  }
  return report(context, message, span, didYouMean(name, candidates));
}

export function throwIfFaulty({ diagnostics }: Context): void {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new InputError(errors);
}
