/** Checks a whole specification: names, types, instantiation categories and finiteness. */
import {
  attributeOf,
  enumSizeName,
  integer,
  interval,
  reference,
  tupleOf,
  typeOf,
} from "../syntax/build.js";
import {
  didYouMean,
  InputError,
  isStackOverflow,
  locate,
  TOO_DEEP,
  type Diagnostic,
  type Source,
  type Span,
} from "../syntax/diagnostic.js";
import type { GlobalFile } from "../syntax/globals.js";
import { parse } from "../syntax/parse/parser.js";
import { visit } from "../syntax/traverse.js";
import type { Dialect, Domain, Expr, Name, Program, Statement } from "../syntax/tree.js";
import {
  BOOL,
  INT,
  isScalar,
  itemType,
  mentionsType,
  showType,
  type Type,
} from "../syntax/types.js";
import { bounded, conjunctsOf } from "./bounding.js";
import {
  newContext,
  report,
  throwIfFaulty,
  use,
  withGlobals,
  type Context,
  type Entity,
  type Scope,
} from "./context.js";
import { checkDomain, splitBoolRanges } from "./domains.js";
import { checkAs, checkExpr, conform, core } from "./expressions.js";
import { unboundedPart } from "./finiteness.js";
import { implicitNames, type ImplicitGiven } from "./implicit-givens.js";
import { indexedAs } from "./literals.js";
import { declaredDomain, flattened } from "./operations.js";
import { isOrdered } from "./signatures.js";
import { overgrown, oversized } from "./type-size.js";

export interface Specification {
  readonly source: Source;
  readonly dialect: Dialect;
  /** In core form. An enum or unnamed type is followed by a "domain" statement of the same name. */
  readonly statements: readonly Statement[];
  /** The statements as they were parsed. */
  readonly written: readonly Statement[];
  /** The declared names, against which parameters and solutions are checked. */
  readonly scope: Scope;
  readonly variants: readonly Type[];
  readonly warnings: readonly Diagnostic[];
  /** In the order of the text. */
  readonly comments?: readonly Span[];
  /** The givens that an Essence′ model declares only by using them. */
  readonly implicit?: ReadonlyMap<string, ImplicitGiven>;
}

/** What one statement's check needs of the whole specification. */
interface Whole {
  readonly constraints: readonly Expr[];
  readonly implicit: Map<string, ImplicitGiven>;
}

export type StatementOf<K extends Statement["kind"]> = Statement & { readonly kind: K };

export function statementsOf<K extends Statement["kind"]>(
  { statements }: Pick<Specification, "statements">,
  ...kinds: K[]
): StatementOf<K>[] {
  return statements.filter((each): each is StatementOf<K> => kinds.includes(each.kind as K));
}

/** The decision variables that a solution gives values for. */
export const reportedFinds = (spec: Specification): StatementOf<"find">[] =>
  statementsOf(spec, "find").filter(({ auxiliary }) => !auxiliary);

export const hasObjective = (spec: Specification): boolean =>
  statementsOf(spec, "minimising", "maximising").length > 0;

export const isMaximising = (spec: Specification): boolean =>
  statementsOf(spec, "maximising").length > 0;

const HEURISTICS = ["static", "sdf", "conflict", "srf", "ldf", "random", "wdeg", "domoverwdeg"];

/** `globals` are the user's own. */
export function check(program: Program, globals?: readonly GlobalFile[]): Specification {
  const context = withGlobals(newContext(program.dialect), globals);
  const spec = checkIn(program, context);
  throwIfFaulty(context);
  return spec;
}

/** It leaves the errors in the context. If there are any, the result is fit only for looking up names. */
export function checkIn(program: Program, context: Context): Specification {
  const whole: Whole = { constraints: conjunctsOf(program.statements), implicit: new Map() };
  const statements = program.statements.flatMap((each) => {
    try {
      return checkStatement(each, whole, context);
    } catch (error) {
      throw isStackOverflow(error) ? new InputError([{ ...TOO_DEEP, span: each.span }]) : error;
    }
  });
  const once = (what: string, found: readonly Statement[]): void => {
    if (!found[0] || !found[1]) return;
    const hint = `the first is on line ${locate(found[0].span).line}`;
    report(context, `a specification has at most one ${what}`, found[1].span, hint);
  };
  once("objective", statementsOf({ statements }, "minimising", "maximising"));
  once("heuristic", statementsOf({ statements }, "heuristic"));
  if (statements.length === 0) {
    const span = { source: program.source, start: 0, end: 0 };
    context.diagnostics.push({ severity: "warning", message: "this file has no statements", span });
  }
  context.diagnostics.sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0));
  const { scope, variants, diagnostics: warnings } = context;
  return {
    source: program.source,
    dialect: program.dialect,
    statements,
    written: program.statements,
    scope,
    variants,
    warnings,
    comments: program.comments,
    implicit: whole.implicit,
  };
}

/** A model for a solver. Only `checkPrime` makes one, so no back end can be handed a specification. */
export type PrimeModel = Specification & { readonly dialect: "prime" };

export const checkPrime = (source: Source): PrimeModel => ({
  ...check(parse(source, "prime")),
  dialect: "prime",
});

export function declare(
  context: Context,
  name: string,
  span: Span | undefined,
  entity: Entity,
): void {
  const earlier = context.scope.names.get(name);
  if (!earlier) context.scope.names.set(name, { ...entity, span });
  use(context, name, span);
  if (!earlier) return;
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

function checkStaticDomain(written: Domain, context: Context): Domain {
  const domain = checkDomain(written, context);
  const excess = oversized(typeOf(domain)) ?? overgrown({ kind: "domain", domain }, written.span);
  if (excess) return { kind: "any", type: report(context, excess, written.span).type };
  const hint = "use a parameter here, and a constraint for the rest";
  forbidDecisions({ kind: "domain", domain }, "a declaration's domain", hint, context);
  const blank = (each: Domain): boolean =>
    each.kind === "any" || ("items" in each && each.items.some(blank));
  if (blank(written)) report(context, "'_' is not a domain here", written.span);
  return domain;
}

function checkVariable(
  statement: StatementOf<"given" | "find" | "domain">,
  whole: Whole,
  context: Context,
): Statement[] {
  const { name, nameSpan, kind, span } = statement;
  const implicit = kind === "given" && context.dialect === "prime";
  const before = (implicit ? implicitNames(statement.domain, context) : []).flatMap(
    ([size, dimension]) => {
      whole.implicit.set(size.name, { matrix: name, dimension });
      const own = { ...statement, name: size.name, nameSpan: size.span ?? span };
      return checkVariable({ ...own, domain: { kind: "int" } }, whole, context);
    },
  );
  const [written, test] = splitBoolRanges(statement.domain, { kind: "name", name, span });
  let domain = checkStaticDomain(written, context);
  if (kind === "find") domain = bounded(name, domain, whole.constraints, context);
  const expr = reference(name, typeOf(domain), kind === "find");
  declare(context, name, nameSpan, { kind: "value", expr, domain });
  if (kind === "find") checkDecisionDomain(name, domain, written.span, context);
  const condition = kind === "find" ? "constraint" : "where";
  const after = test ? checkStatement({ kind: condition, value: test, span }, whole, context) : [];
  return [...before, { ...statement, domain }, ...after];
}

function checkStatement(statement: Statement, whole: Whole, context: Context): Statement[] {
  const { span } = statement;
  switch (statement.kind) {
    case "given":
    case "find":
      return checkVariable(statement, whole, context);
    case "domain": {
      const checked = checkStaticDomain(statement.domain, context);
      const domain = checked.kind === "int" ? { ...checked, alias: statement.name } : checked;
      declare(context, statement.name, statement.nameSpan, { kind: "domain", domain });
      return [{ ...statement, domain }];
    }
    case "letting": {
      const domain = statement.domain && checkStaticDomain(statement.domain, context);
      const found = checkExpr(statement.value, context);
      const excess = oversized(typeOf(found));
      const checked = excess ? report(context, excess, found.span) : found;
      const value = domain
        ? conform(indexedAs(checked, domain, context), typeOf(domain), context)
        : checked;
      const type = typeOf(domain ?? value);
      const expr = reference(statement.name, type, decisionIn(value) !== undefined);
      declare(context, statement.name, statement.nameSpan, {
        kind: "value",
        expr,
        definition: value,
        domain: domain ?? declaredDomain(value, context),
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
    case "maximising":
      return [{ ...statement, value: checkObjective(statement.value, context) }];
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

/** A lexicographic objective is a tuple in Essence, which may be written as a list, and a list in Essence′. */
function checkObjective(written: Expr, context: Context): Expr {
  const prime = context.dialect === "prime";
  const listed = !prime && written.kind === "matrix" && !written.index && !written.first;
  const value = checkExpr(
    listed ? { ...tupleOf(written.items), span: written.span } : written,
    context,
  );
  const type = typeOf(value);
  if (prime && type.kind === "matrix" && isScalar(itemType(type, 1))) return value;
  const hasEmpty = mentionsType(type, (each) => "items" in each && each.items.length === 0);
  if (isOrdered(type) && !hasEmpty && (!prime || isScalar(type))) return value;
  const several = prime ? "a list of them" : "a tuple of them";
  const message = `an objective is an int, a bool or an enum, or ${several}, not ${showType(type)}`;
  return report(context, message, written.span);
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
