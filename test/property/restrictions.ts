/** What Savile Row demands of Essence′ beyond what our own checker does. */
import { hasObjective, statementsOf, type Specification } from "../../src/check/specification.js";
import { typeOf } from "../../src/syntax/build.js";
import type { Span } from "../../src/syntax/diagnostic.js";
import { contains, isStatic, isStaticDomain, mapChildren } from "../../src/syntax/traverse.js";
import { mapDomain, mapQualifier, mentions, visit } from "../../src/syntax/traverse.js";
import type { Comprehension, Domain, Expr, Program, Statement } from "../../src/syntax/tree.js";
import { itemType, type Type } from "../../src/syntax/types.js";

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

const OPERATORS = words(`-> <-> \\/ /\\ ! = != < <= > >= <lex <=lex >lex >=lex in + - * / % **
  negate size index .. toInt factorial catchUndef and or sum product min max flatten toSet
  allDiff alldifferent_except gcc atleast atmost table circuit cumulative disjunctive inverse diffn`);

const RESERVED = words(`forall forAll exists sum such that letting given where find language int
  bool union intersect in false true matrix indexed by of be domain minimising maximising
  branching on heuristic`);

const STAGE: Partial<Record<Statement["kind"], number>> = {
  ...{ given: 0, find: 0, letting: 0, domain: 0, where: 0, branching: 1, heuristic: 2 },
  ...{ minimising: 3, maximising: 3, constraint: 4 },
};

/** The one rule whose breach leaves a model fit to solve. */
export const LONG_LINE = "a line has over 100 characters";

export interface Breach {
  readonly rule: string;
  readonly span?: Span;
}

type Forbid = (broken: boolean, rule: string, span?: Span) => void;

/** `program` is the model as written, and `model` the same after checking. Without an objective, its search may leave out auxiliary variables. */
export function breaches(program: Program, model: Specification, auxiliary = false): Breach[] {
  const found: Breach[] = [];
  const forbid: Forbid = (broken, rule, span) => void (broken && found.push({ rule, span }));
  const { source } = program;
  forbid(!/^language ESSENCE' 1\.0$/m.test(source.text), "the header is missing");
  forbid(!statementsOf(program, "constraint")[0], "there is no 'such that'");
  checkWritten(program, forbid);
  const listsAll = !auxiliary || hasObjective(model);
  for (const { items, span } of listsAll ? statementsOf(model, "branching") : []) {
    const listed = ({ name }: { name: string }) => items.some((item) => mentions(item, name));
    forbid(!statementsOf(model, "find").every(listed), "'branching on' omits a variable", span);
  }
  for (const statement of model.statements) {
    const { kind, span } = statement;
    forbid(kind === "letting" && !isStatic(statement.value), "a letting holds a variable", span);
    for (const expr of expressionsOf(statement)) visit(expr, (each) => checkTyped(each, forbid));
  }
  const start = source.text.search(/^.{101}/m);
  forbid(start >= 0, LONG_LINE, { source, start, end: start + 100 });
  return found;
}

function expressionsOf(statement: Statement): readonly Expr[] {
  if (statement.kind === "branching") return statement.items;
  const domain = "domain" in statement && statement.domain;
  const value = "value" in statement ? [statement.value] : [];
  return domain ? [{ kind: "domain", domain }, ...value] : value;
}

function checkWritten({ statements }: Program, forbid: Forbid): void {
  const finds = new Set(statementsOf({ statements }, "find").map(({ name }) => name));
  const varies = (expr: Expr) => contains(expr, (e) => e.kind === "name" && finds.has(e.name));
  const scope: string[] = [];
  const declare = (name: string, span?: Span): void => {
    forbid(!/^[a-z]\w*$/i.test(name) || RESERVED.has(name), "a name is not allowed", span);
    forbid(scope.includes(name), "a name shadows another", span);
    scope.push(name);
  };
  const checkDomain = (domain: Domain): void => {
    const allowed = /^(?:int|bool|matrix|named|combined)$/.test(domain.kind);
    forbid(!allowed, "a domain is not int, bool or matrix", domain.span);
    if ("items" in domain) domain.items.forEach(checkDomain);
  };
  const checkComprehension = ({
    qualifiers,
    body,
    quantified,
    index,
    span,
  }: Comprehension): void => {
    const outer = scope.length;
    if (index) mapDomain(index, walk);
    forbid(quantified === true && qualifiers.length > 1, "a quantifier has a condition", span);
    // To Savile Row, each generator's name is in scope in the domains of them all.
    for (const pattern of qualifiers.flatMap((each) => ("patterns" in each ? each.patterns : []))) {
      declare(pattern.kind === "name" ? pattern.name : "", pattern.span);
    }
    qualifiers.forEach((qualifier, at) => {
      mapQualifier(qualifier, walk);
      forbid(qualifier.kind === "let", "a comprehension has a letting", span);
      if (qualifier.kind !== "binder") return;
      forbid(qualifiers[at - 1]?.kind === "if", "a generator follows a condition", span);
      forbid(qualifier.source !== undefined, "a generator is not over a domain", span);
      if (qualifier.domain) checkDomain(qualifier.domain);
    });
    walk(body);
    scope.length = outer;
  };
  function walk(expr: Expr): Expr {
    if (expr.kind === "comprehension") return (checkComprehension(expr), expr);
    if (expr.kind === "domain") checkDomain(expr.domain);
    if (expr.kind === "op") {
      const { args, span } = expr;
      // Until it is checked, the call of a global is an application of its name.
      const op = expr.op === "apply" && args[0]?.kind === "name" ? args[0].name : expr.op;
      forbid(!OPERATORS.has(op), `'${op}' is not Essence′`, span);
      const quantifier = args[0]?.kind === "comprehension" && args[0].quantified === true;
      forbid(quantifier && !/^(?:and|or|sum)$/.test(op), `'${op}' is not a quantifier`, span);
      forbid(op === ".." && varies(expr), "a slice has a variable bound", span);
      if (op !== expr.op) return (args.slice(1).forEach(walk), expr);
    }
    return mapChildren(expr, walk);
  }
  let stage = 0;
  for (const statement of statements) {
    forbid(!(STAGE[statement.kind]! >= stage), "a statement is out of order", statement.span);
    stage = STAGE[statement.kind] ?? stage;
    expressionsOf(statement).forEach(walk);
    if ("name" in statement) declare(statement.name, statement.nameSpan);
  }
}

const dimensions = (type: Type): number =>
  type.kind === "matrix" ? 1 + dimensions(itemType(type, 1)) : 0;

/** The dimensions of each operand. A negative number is the same, for one that must be constant. */
const OPERANDS: Readonly<Record<string, readonly number[]>> = {
  ...Object.fromEntries([..."<lex <=lex >lex >=lex".split(" ")].map((op) => [op, [1, 1]])),
  ...Object.fromEntries([..."= != < <= > >= catchUndef".split(" ")].map((op) => [op, [0, 0]])),
  ...{ size: [0], allDiff: [1], alldifferent_except: [1, 0], toSet: [-1], table: [1, -2] },
  ...{ gcc: [1, -1, 1], atleast: [1, -1, -1], atmost: [1, -1, -1] },
  ...{ circuit: [1], cumulative: [1, 1, 1, 0], disjunctive: [1, 1] },
  ...{ inverse: [1, 1], diffn: [1, 1, 1, 1] },
};

function checkTyped(expr: Expr, forbid: Forbid): void {
  const { span } = expr;
  // Nodes without a place are the checker's own spelling of slices and the like.
  if (!span) return;
  if (expr.kind === "domain")
    forbid(!isStaticDomain(expr.domain), "a domain holds a variable", span);
  if (expr.kind === "comprehension") {
    for (const each of expr.qualifiers) {
      forbid(each.kind === "if" && !isStatic(each.test), "a condition holds a variable", span);
      forbid(
        each.kind === "over" && !isStaticDomain(each.domain),
        "a generator holds a variable",
        span,
      );
    }
  }
  if (expr.kind !== "op") return;
  const { args } = expr;
  const op = expr.global?.data.name ?? expr.op;
  // The checker reads the slice `m[i, ..]` as `m[i]`.
  const isSlice = span && /\.\.\s*\]$/.test(span.source.text.slice(span.start, span.end));
  forbid(
    op === "index" && typeOf(expr).kind === "matrix" && !isSlice,
    "a matrix lacks an index",
    span,
  );
  forbid(op === "in" && typeOf(args[1]!).kind !== "set", "'in' is applied to a matrix", span);
  forbid(op === "alldifferent_except" && !isStatic(args[1]!), `'${op}' needs a constant`, span);
  const isNumber = (each: Expr): boolean =>
    each.kind === "int" || (each.kind === "op" && each.op === "negate" && isNumber(each.args[0]!));
  forbid(op === "catchUndef" && !isNumber(args[1]!), `'${op}' needs a constant`, span);
  if (op === "size" && args[0]!.kind === "domain") return;
  OPERANDS[op]?.forEach((wanted, at) => {
    const type = typeOf(args[at]!);
    const wrong = type.kind === "set" || dimensions(type) !== Math.abs(wanted);
    forbid(wrong, `an operand of '${op}' has the wrong dimensions`, span);
    forbid(wanted < 0 && !isStatic(args[at]!), `'${op}' needs a constant`, span);
  });
}
