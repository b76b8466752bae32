/** A global's forms in core Essence. Each is checked when first needed, once for each typing of the operands. */
import { newContext, throwIfFaulty, withGlobals, type Context } from "../check/context.js";
import { checkDomain } from "../check/domains.js";
import { checkAs, checkExpr } from "../check/expressions.js";
import { reference, typeOf } from "../syntax/build.js";
import { cached, zip } from "../syntax/containers.js";
import { fail } from "../syntax/diagnostic.js";
import { isSearch, RESULT, type Form, type Global, type Snippet } from "../syntax/globals.js";
import { parseDomainSnippet, parseSnippet } from "../syntax/parse/snippet.js";
import type { Domain, Expr } from "../syntax/tree.js";
import { BOOL, INT, itemType, showType, type Type } from "../syntax/types.js";
import { checkHelpers, type Helper } from "./helpers.js";
import { seenTypes } from "./operands.js";

export interface TypedForm {
  readonly helpers: readonly Helper[];
  /** An integer if the global is one, unless the form calls a solver. A list in a search, and otherwise a constraint. */
  readonly into: Expr;
}

function contextFor(global: Global, types: readonly Type[]): Context {
  const context = withGlobals(newContext("rule"), global.beside);
  for (const [{ name }, type] of zip(global.data.operands, types))
    context.scope.names.set(name, { kind: "value", expr: reference(name, type) });
  return context;
}

function checkBranches(written: Expr, context: Context): Expr {
  const list = checkExpr(written, context);
  throwIfFaulty(context);
  const type = typeOf(list);
  const item = type.kind === "matrix" ? itemType(type, 1) : undefined;
  const parts = item?.kind === "tuple" ? item.items : [item];
  if (!parts.every((part) => part && ["int", "bool"].includes(part.kind)))
    fail("a search is on a list of integers or Booleans, or of tuples of them", written.span);
  return list;
}

function checkForm(global: Global, form: Form, context: Context): TypedForm {
  const { source, data } = global;
  const helpers = checkHelpers(source, form.helpers, context);
  const written = parseSnippet(source, form.into);
  if (isSearch(global, form)) return { helpers, into: checkBranches(written, context) };
  if (!form.calls) return { helpers, into: checkAs(written, data.result ? INT : BOOL, context) };
  if (data.result) context.scope.names.set(RESULT, { kind: "value", expr: reference(RESULT, INT) });
  const scope = { ...context.scope, hasPredicates: true };
  return { helpers, into: checkAs(written, BOOL, { ...context, scope }) };
}

/** The parts of one global, for operands of some types. Each throws `InputError` if it is faulty. */
export class Forms {
  private readonly forms = new Map<Form, TypedForm>();
  private readonly tests = new Map<Snippet, Expr>();
  private domain?: Domain;

  constructor(
    readonly global: Global,
    /** As the forms see them. */
    readonly types: readonly Type[],
  ) {}

  private checked<T>(step: (context: Context) => T): T {
    const context = contextFor(this.global, this.types);
    const result = step(context);
    throwIfFaulty(context);
    return result;
  }

  form(form: Form): TypedForm {
    const check = (context: Context): TypedForm => checkForm(this.global, form, context);
    return cached(this.forms, form, () => this.checked(check));
  }

  /** A `when`, or `requires`. Nothing stands for true. */
  test(snippet: Snippet | undefined): Expr | undefined {
    if (!snippet) return undefined;
    const check = (context: Context): Expr =>
      checkAs(parseSnippet(this.global.source, snippet), BOOL, context);
    return cached(this.tests, snippet, () => this.checked(check));
  }

  get meaning(): TypedForm {
    return this.form(this.global.data.meaning);
  }

  get requires(): Expr | undefined {
    return this.test(this.global.data.requires);
  }

  get cost(): Expr | undefined {
    const { source, data } = this.global;
    const { cost } = data;
    if (!cost) return undefined;
    const check = (context: Context): Expr => checkAs(parseSnippet(source, cost), INT, context);
    return cached(this.tests, cost, () => this.checked(check));
  }

  get result(): Domain | undefined {
    const { source, data } = this.global;
    const { result } = data;
    if (!result) return undefined;
    this.domain ??= this.checked((context) =>
      checkDomain(parseDomainSnippet(source, result), context),
    );
    return this.domain;
  }
}

const known = new WeakMap<Global, Map<string, Forms>>();

/** `given` are the types of the operands as they are written. Without them, they hold integers. */
export function formsOf(global: Global, given?: readonly Type[]): Forms {
  const types = seenTypes(global.data, given);
  const own = cached(known, global, () => new Map<string, Forms>());
  return cached(own, types.map(showType).join(), () => new Forms(global, types));
}
