/** Checks a whole specification: names, types, instantiation categories and finiteness. */
import {
  attributeOf,
  enumSizeName,
  integer,
  interval,
  reference,
  typeOf,
} from "../syntax/build.js";
import {
  didYouMean,
  locate,
  type Diagnostic,
  type Source,
  type Span,
} from "../syntax/diagnostic.js";
import { visit } from "../syntax/traverse.js";
import type { Dialect, Domain, Expr, Name, Program, Statement } from "../syntax/tree.js";
import { BOOL, INT, isScalar, showType, type Type } from "../syntax/types.js";
import {
  newContext,
  report,
  throwIfFaulty,
  type Context,
  type Entity,
  type Scope,
} from "./context.js";
import { checkDomain } from "./domains.js";
import { checkAs, checkExpr, conform, core } from "./expressions.js";
import { unboundedPart } from "./finiteness.js";
import { indexedAs } from "./literals.js";
import { flattened } from "./operations.js";
import { isOrdered } from "./signatures.js";

export interface Specification {
  readonly source: Source;
  readonly dialect: Dialect;
  /** In core form. An enum or unnamed type is followed by a "domain" statement of the same name. */
  readonly statements: readonly Statement[];
  /** The declared names, against which parameters and solutions are checked. */
  readonly scope: Scope;
  readonly variants: readonly Type[];
  readonly warnings: readonly Diagnostic[];
}

export type StatementOf<K extends Statement["kind"]> = Statement & { readonly kind: K };

export function statementsOf<K extends Statement["kind"]>(
  { statements }: Pick<Specification, "statements">,
  ...kinds: K[]
): StatementOf<K>[] {
  return statements.filter((each): each is StatementOf<K> => kinds.includes(each.kind as K));
}

const HEURISTICS = ["static", "sdf", "conflict", "srf", "ldf", "random", "wdeg", "domoverwdeg"];

export function check(program: Program): Specification {
  const context = newContext(program.dialect);
  const statements = program.statements.flatMap((each) => checkStatement(each, context));
  const once = (what: string, found: readonly Statement[]): void => {
    if (!found[1]) return;
    const hint = `the first is on line ${locate(found[0]!.span).line}`;
    report(context, `a specification has at most one ${what}`, found[1].span, hint);
  };
  once("objective", statementsOf({ statements }, "minimising", "maximising"));
  once("heuristic", statementsOf({ statements }, "heuristic"));
  context.diagnostics.sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0));
  throwIfFaulty(context);
  const { scope, variants, diagnostics: warnings } = context;
  return {
    source: program.source,
    dialect: program.dialect,
    statements,
    scope,
    variants,
    warnings,
  };
}

export function declare(
  context: Context,
  name: string,
  span: Span | undefined,
  entity: Entity,
): void {
  const earlier = context.scope.names.get(name);
  if (!earlier) return void context.scope.names.set(name, { ...entity, span });
  const hint = earlier.span && `it is first declared on line ${locate(earlier.span).line}`;
  report(context, `'${name}' is declared twice`, span, hint);
}

export function declareMembers(context: Context, type: string, members: readonly Name[]): void {
  const enumType: Type = { kind: "enum", name: type };
  members.forEach(({ name, span }, at) => {
    const expr: Expr = { kind: "int", value: at + 1, label: name, type: enumType };
    declare(context, name, span, { kind: "value", expr });
  });
}

/** The first decision variable that an expression or domain mentions. */
function decisionIn(expr: Expr): Name | undefined {
  let found: Name | undefined;
  visit(expr, (each) => {
    if (each.kind === "name" && each.decision) found ??= each;
  });
  return found;
}

function forbidDecisions(expr: Expr, where: string, hint: string, context: Context): void {
  const found = decisionIn(expr);
  if (found) {
    report(
      context,
      `${where} cannot depend on the decision variable '${found.name}'`,
      found.span,
      hint,
    );
  }
}

function declaredDomain(written: Domain, context: Context): Domain {
  const domain = checkDomain(written, context);
  const hint = "use a parameter here, and a constraint for the rest";
  forbidDecisions({ kind: "domain", domain }, "a declaration's domain", hint, context);
  const blank = (each: Domain): boolean =>
    each.kind === "any" || ("items" in each && each.items.some(blank));
  if (blank(written)) report(context, "'_' is not a domain here", written.span);
  return domain;
}

function checkStatement(statement: Statement, context: Context): Statement[] {
  const { span } = statement;
  switch (statement.kind) {
    case "given":
    case "find": {
      const domain = declaredDomain(statement.domain, context);
      const { name, nameSpan, kind } = statement;
      const expr = reference(name, typeOf(domain), kind === "find");
      declare(context, name, nameSpan, { kind: "value", expr, domain });
      if (kind === "find") checkDecisionDomain(name, domain, statement.domain.span, context);
      return [{ ...statement, domain }];
    }
    case "domain": {
      const checked = declaredDomain(statement.domain, context);
      const domain = checked.kind === "int" ? { ...checked, alias: statement.name } : checked;
      declare(context, statement.name, statement.nameSpan, { kind: "domain", domain });
      return [{ ...statement, domain }];
    }
    case "letting": {
      const domain = statement.domain && declaredDomain(statement.domain, context);
      const checked = checkExpr(statement.value, context);
      const value = domain ? conform(indexedAs(checked, domain), typeOf(domain), context) : checked;
      const type = typeOf(domain ?? value);
      const expr = reference(statement.name, type, decisionIn(value) !== undefined);
      declare(context, statement.name, statement.nameSpan, {
        kind: "value",
        expr,
        definition: value,
      });
      return [{ ...statement, value, domain }];
    }
    case "enum":
    case "unnamed": {
      const { name, nameSpan, kind } = statement;
      let size: Expr = reference(enumSizeName(name), INT);
      if (statement.kind === "unnamed") {
        size = checkAs(statement.size, INT, context);
        forbidDecisions(size, "the size of a type", "use a parameter", context);
      } else if (statement.members) size = integer(statement.members.length);
      const domain: Domain = { ...interval(integer(1), size), alias: name, type: { kind, name } };
      declare(context, name, nameSpan, { kind: "domain", domain });
      if (statement.kind === "enum") declareMembers(context, name, statement.members ?? []);
      const own = statement.kind === "unnamed" ? { ...statement, size } : statement;
      return [own, { kind: "domain", name, nameSpan, domain, span }];
    }
    case "where":
    case "constraint": {
      const checked = checkExpr(statement.value, context);
      const list = typeOf(checked).kind === "matrix" && flattened(checked);
      const all = list && core("and", list);
      const value =
        all && all.type?.kind === "bool" ? { ...all, span } : conform(checked, BOOL, context);
      if (statement.kind === "where") {
        forbidDecisions(value, "a 'where' condition", "state it under 'such that'", context);
      }
      return [{ ...statement, value }];
    }
    case "minimising":
    case "maximising": {
      const value = checkExpr(statement.value, context);
      const type = typeOf(value);
      if (!isScalar(type) || !isOrdered(type)) {
        report(context, `an objective is an int, a bool or an enum, not ${showType(type)}`, span);
      }
      return [{ ...statement, value }];
    }
    case "branching":
      return [{ ...statement, items: statement.items.map((item) => checkExpr(item, context)) }];
    case "heuristic":
      if (!HEURISTICS.includes(statement.heuristic)) {
        const hint = didYouMean(statement.heuristic, HEURISTICS) ?? `use ${HEURISTICS.join(", ")}`;
        report(context, `there is no heuristic '${statement.heuristic}'`, span, hint);
      }
      return [statement];
  }
}

function checkDecisionDomain(
  name: string,
  domain: Domain,
  span: Span | undefined,
  context: Context,
): void {
  const unbounded = unboundedPart(domain);
  if (unbounded) {
    // The unbounded part may lie in another statement, behind a domain's name.
    const inner = unbounded.domain.span;
    const within = inner && span && inner.start >= span.start && inner.end <= span.end;
    const message = `the decision variable '${name}' needs a finite domain`;
    report(context, message, within ? inner : span, unbounded.remedy);
  }
  if (context.dialect === "1.2" && hasOpenPartition(domain)) {
    context.diagnostics.push({
      severity: "warning",
      message: `in Essence 1.2, the partition in '${name}' may leave elements out`,
      span,
      hint: "to partition all of them, add the attribute 'complete' or use --dialect 1.3",
    });
  }
}

function hasOpenPartition(domain: Domain): boolean {
  if (domain.kind === "partition") {
    const has = (name: string): boolean => attributeOf(domain, name) !== undefined;
    const closed = ["complete", "size", "minSize", "maxSize"].some(has);
    if (!closed && !(has("numParts") && has("partSize"))) return true;
  }
  return "items" in domain && domain.items.some(hasOpenPartition);
}
