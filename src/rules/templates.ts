/** The right sides of rules. Each is checked once for each combination of its metavariables' types. */
import { newContext, throwIfFaulty, withGlobals, type Context } from "../check/context.js";
import { checkDomain } from "../check/domains.js";
import { checkExpr } from "../check/expressions.js";
import { checkHelpers, type Helper } from "../globals/helpers.js";
import { operation, reference, typeOf } from "../syntax/build.js";
import { cached } from "../syntax/containers.js";
import type { Source } from "../syntax/diagnostic.js";
import type { GlobalFile, HelperData } from "../syntax/globals.js";
import { visit } from "../syntax/traverse.js";
import type { Domain, Expr } from "../syntax/tree.js";
import { itemType, showType, type Type } from "../syntax/types.js";
import type { Snippet } from "./format.js";
import { parseDomainSnippet, parseSnippet } from "./snippets.js";

/** What metavariables and part names stand for. A domain is held as a "domain" expression. */
export type Bindings = ReadonlyMap<string, Expr>;

/** A context in which each binding is a name, and those listed in `domains` are domains. */
export function templateContext(
  bindings: Bindings,
  domains: ReadonlySet<string>,
  domainFor: (name: string, bound: Expr) => Domain = placeholder,
): Context {
  const context = newContext("rule");
  for (const [name, bound] of bindings) {
    const entity = domains.has(name)
      ? ({ kind: "domain", domain: domainFor(name, bound) } as const)
      : ({ kind: "value", expr: reference(name, typeOf(bound)) } as const);
    context.scope.names.set(name, entity);
  }
  return context;
}

const placeholder = (name: string, bound: Expr): Domain => ({
  kind: "named",
  name,
  type: itemType(typeOf(bound), 0),
});

/** Likewise, with each domain metavariable written out as the domain that it stands for. */
export const writtenOutContext = (bindings: Bindings, domains: ReadonlySet<string>): Context =>
  templateContext(bindings, domains, (name, bound) =>
    bound.kind === "domain" ? bound.domain : placeholder(name, bound),
  );

const keys = new WeakMap<Type, string>();

function keyOf(type: Type): string {
  let key = "items" in type ? keys.get(type) : type.kind;
  if (!key) keys.set(type, (key = showType(type)));
  return key;
}

/** A rule file's text, with the user's globals that it may use. */
export type RuleSource = Source & { readonly globals?: readonly GlobalFile[] };

function keyOfBindings(bindings: Bindings): string {
  let key = "";
  for (const [name, bound] of bindings) key += `${name}:${keyOf(typeOf(bound))};`;
  return key;
}

/** A rule's helpers in core form, checked once for each combination of types. */
export function helpersOf(
  file: RuleSource,
  written: readonly HelperData[],
): (bindings: Bindings, domains: ReadonlySet<string>, writtenOut?: boolean) => readonly Helper[] {
  const known = new Map<string, Helper[]>();
  const check = (plain: Context): Helper[] => {
    const context = withGlobals(plain, file.globals);
    const helpers = checkHelpers(file, written, context);
    throwIfFaulty(context);
    return helpers;
  };
  return (bindings, domains, writtenOut) =>
    writtenOut
      ? check(writtenOutContext(bindings, domains))
      : cached(known, keyOfBindings(bindings), () => check(templateContext(bindings, domains)));
}

export class Template {
  private parsed?: Expr;
  private checked?: Map<string, Expr>;

  constructor(
    readonly file: RuleSource,
    readonly snippet: Snippet,
    /** A domain is held as a "domain" expression. "members" stands for the list of the text's members. */
    private readonly reading: "value" | "domain" | "members" = "value",
  ) {}

  get text(): string {
    return this.reading === "members" ? `members(${this.snippet.text})` : this.snippet.text;
  }

  get written(): Expr {
    return (this.parsed ??= this.parse());
  }

  /** In core form, with each domain metavariable left as a "named" domain for the refiner to fill in. */
  typed(bindings: Bindings, domains: ReadonlySet<string>): Expr {
    const key = keyOfBindings(bindings);
    this.checked ??= new Map();
    let expr = this.checked.get(key);
    if (!expr) this.checked.set(key, (expr = this.check(templateContext(bindings, domains))));
    return expr;
  }

  /** In core form with the domain metavariables written out, for the evaluator. */
  evaluable(bindings: Bindings, domains: ReadonlySet<string>): Expr {
    return this.check(writtenOutContext(bindings, domains));
  }

  mentions(name: string): boolean {
    let found = false;
    visit(this.written, (each) => (found ||= each.kind === "name" && each.name === name));
    return found;
  }

  private parse(): Expr {
    const { file, snippet, reading } = this;
    if (reading === "domain") return { kind: "domain", domain: parseDomainSnippet(file, snippet) };
    const expr = parseSnippet(file, snippet);
    return reading === "value" ? expr : { ...operation("members", [expr]), span: expr.span };
  }

  private check(plain: Context): Expr {
    const context = withGlobals(plain, this.file.globals);
    const { written } = this;
    const expr: Expr =
      this.reading === "domain" && written.kind === "domain"
        ? { kind: "domain", domain: checkDomain(written.domain, context) }
        : checkExpr(written, context);
    throwIfFaulty(context);
    return expr;
  }
}
