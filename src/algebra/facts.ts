/** What is known of the names at one point of an Essence′ model. The algebra needs nothing else. */
import type { Environment } from "../evaluate/evaluate.js";
import { isOp } from "../syntax/build.js";
import type { Domain, Expr } from "../syntax/tree.js";

/** The model's declared names. */
export interface Symbols {
  /** The declared domain of each parameter and decision variable. */
  readonly domains: Map<string, Domain>;
  /** The value of each letting. */
  readonly definitions: Map<string, Expr>;
  /** The lettings whose values are the same in every instance. */
  readonly constants: Environment;
  /** What an estimate takes an integer parameter to be. */
  readonly typical: Map<string, number>;
}

export interface Loop {
  readonly kind: "loop";
  readonly name: string;
  readonly domain: Domain;
  /** Set when a condition turns out to allow only this value. */
  pinned?: Expr;
}

/** The enclosing loops and conditions, innermost first. */
export interface Known {
  readonly entry: Loop | { readonly kind: "fact"; readonly test: Expr };
  readonly outer: Known | undefined;
}

export interface Facts {
  readonly symbols: Symbols;
  readonly known: Known | undefined;
}

export const noSymbols = (): Symbols => ({
  domains: new Map(),
  definitions: new Map(),
  constants: new Map(),
  typical: new Map(),
});

export const knowing = <F extends Facts>(facts: F, entry: Known["entry"]): F => ({
  ...facts,
  known: { entry, outer: facts.known },
});

export function assuming<F extends Facts>(facts: F, test: Expr): F {
  if (isOp(test, "/\\")) return test.args.reduce<F>(assuming, facts);
  return knowing(facts, { kind: "fact", test });
}

/** The domain of an Essence′ name: a loop variable, a parameter or a decision variable. */
export function domainOfName(name: string, facts: Facts): Domain | undefined {
  for (let at = facts.known; at; at = at.outer) {
    if (at.entry.kind === "loop" && at.entry.name === name) return at.entry.domain;
  }
  return facts.symbols.domains.get(name);
}

/** An entry of a helper variable that has not been declared yet: see refine/globals/helpers.ts. */
export interface HelperParts {
  readonly marker: string;
  readonly domain: Domain;
  readonly keys: readonly Expr[];
  readonly operands: readonly Expr[];
}

export function partsOfHelper(expr: Expr): HelperParts | undefined {
  if (!isOp(expr, "helper")) return undefined;
  const [marker, domain, keys, operands] = expr.args;
  if (marker.kind !== "name" || domain?.kind !== "domain") return undefined;
  if (!isOp(keys, "tuple") || !isOp(operands, "tuple")) return undefined;
  return { marker: marker.name, domain: domain.domain, keys: keys.args, operands: operands.args };
}

/** The declared domain of a name, or of an entry of a named matrix or a helper. */
export function domainOfLeaf(expr: Expr, facts: Facts): Domain | undefined {
  const leaf = isOp(expr, "index") ? expr.args[0] : expr;
  let domain = leaf.kind === "name" ? domainOfName(leaf.name, facts) : partsOfHelper(leaf)?.domain;
  while (domain?.kind === "matrix") domain = domain.items[1];
  return domain;
}

/** The index domains of a named matrix. */
export function dimensionsOf(matrix: Expr, facts: Facts): Domain[] {
  const dimensions: Domain[] = [];
  let domain = matrix.kind === "name" ? domainOfName(matrix.name, facts) : undefined;
  for (; domain?.kind === "matrix"; domain = domain.items[1]) dimensions.push(domain.items[0]);
  return dimensions;
}
