/** The loop variables that are in scope at a place in an expression, and what each changes with. */
import { boundNames, freeNames, patternNames } from "../../syntax/traverse.js";
import type { Expr, Name, Qualifier } from "../../syntax/tree.js";

interface Binding {
  readonly name: Name;
  /** The generators whose next value may change it. */
  readonly loops: readonly Qualifier[];
}

export interface Scope {
  readonly bindings: ReadonlyMap<string, Binding>;
  /** The generators that bring evaluation back to this place. */
  readonly loops: readonly Qualifier[];
}

export const TOP: Scope = { bindings: new Map(), loops: [] };

/** The bound names that the expressions use. */
export function namesIn({ bindings }: Scope, ...exprs: readonly Expr[]): Name[] {
  const used = new Set(exprs.flatMap((expr) => [...freeNames(expr)]));
  return [...used].flatMap((name) => bindings.get(name)?.name ?? []);
}

/** The scope of a result that is computed once for each value of these names. */
export function onceFor(scope: Scope, names: readonly Name[]): Scope {
  const changing = new Set(names.flatMap(({ name }) => scope.bindings.get(name)?.loops ?? []));
  return { ...scope, loops: scope.loops.filter((loop) => changing.has(loop)) };
}

/** Whether some loop comes back here with these names unchanged. */
export const repeats = (scope: Scope, names: readonly Name[]): boolean =>
  onceFor(scope, names).loops.length < scope.loops.length;

export function within(scope: Scope, qualifier: Qualifier): Scope {
  if (qualifier.kind === "if" || qualifier.kind === "binder") return scope;
  const own = qualifier.kind === "let" ? [] : [qualifier];
  // An integer is the same key whichever domain it came from, and a member of a new list is not.
  const origin =
    qualifier.kind === "over"
      ? []
      : namesIn(scope, qualifier.kind === "let" ? qualifier.value : qualifier.source);
  const loops = [...own, ...origin.flatMap(({ name }) => scope.bindings.get(name)?.loops ?? [])];
  const bindings = new Map(scope.bindings);
  for (const name of patternNames(qualifier.pattern))
    bindings.set(name.name, { name, loops: [...new Set(loops)] });
  return { bindings, loops: [...scope.loops, ...own] };
}

export const bindsAny = (qualifier: Qualifier, names: ReadonlySet<string>): boolean =>
  boundNames(qualifier).some(({ name }) => names.has(name));
