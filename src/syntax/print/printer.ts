/**
 * Trees to text that parses back to the same tree. Brackets are added wherever Essence and Essence′
 * could read an expression differently, so the same text serves both.
 */
import { displayName, isBlank } from "../build.js";
import { mapEach, onlyOf } from "../containers.js";
import { BRACES, OPERATORS, PRECEDENCE } from "../operators.js";
import type {
  Comprehension,
  Domain,
  Expr,
  Operation,
  Qualifier,
  Range,
  Statement,
} from "../tree.js";
import { withFields } from "../types.js";
import {
  commas,
  group,
  indent,
  join,
  LINE,
  render,
  sequenceOf,
  SOFT_LINE,
  type Doc,
} from "./layout.js";

const bracket = (open: string, inner: Doc, close: string): Doc =>
  group(open, indent(SOFT_LINE, inner), SOFT_LINE, close);

const listDoc = (open: string, items: readonly Expr[], close: string): Doc =>
  bracket(open, commas(items.map((item) => exprDoc(item))), close);

/** `least` is the precedence below which the expression needs brackets. */
export function exprDoc(expr: Expr, least = 0): Doc {
  const own = precedenceOf(expr);
  const doc = bareDoc(expr);
  return own < least ? group("(", indent(doc), ")") : doc;
}

const quantifierOf = ({ args: [list] }: Operation): Comprehension | undefined =>
  list?.kind === "comprehension" && list.quantified ? list : undefined;

function precedenceOf(expr: Expr): number {
  if (expr.kind === "int" && expr.value < 0) return PRECEDENCE.unary;
  if (expr.kind !== "op") return PRECEDENCE.postfix;
  if (quantifierOf(expr)) return 0;
  if (expr.op === "negate" || expr.op === "!") return PRECEDENCE.unary;
  return OPERATORS[expr.op].precedence ?? PRECEDENCE.postfix;
}

const withTag = (word: string, { tag }: { readonly tag?: string }): string =>
  tag ? `${word}:${tag}` : word;

function comprehensionDoc(expr: Comprehension, open: string, close: string): Doc {
  const index = expr.index ? join("; ", domainDoc(expr.index)) : "";
  const qualifiers = group(indent(commas(expr.qualifiers.map(qualifierDoc))));
  return bracket(open, join(exprDoc(expr.body, 1), LINE, "| ", qualifiers, index), close);
}

function bareDoc(expr: Expr): Doc {
  switch (expr.kind) {
    case "int":
      return expr.label ?? withTag(String(expr.value), expr);
    case "bool":
      return String(expr.value);
    case "name":
      return displayName(expr.name);
    case "refined":
      return `${displayName(expr.origin)}#${expr.representation}`;
    case "domain": {
      const bare = expr.domain.kind === "int" && expr.domain.ranges && !expr.domain.alias;
      return bare ? domainDoc(expr.domain) : join("`", domainDoc(expr.domain), "`");
    }
    case "matrix": {
      const index = expr.first ? exprDoc(expr.first) : expr.index && domainDoc(expr.index);
      const items = commas(expr.items.map((item) => exprDoc(item)));
      return bracket("[", index ? join(items, ";", LINE, index) : items, "]");
    }
    case "comprehension":
      return comprehensionDoc(expr, "[", "]");
    case "op":
      return operationDoc(expr);
  }
}

const JOINS_DOMAINS: readonly string[] = ["union", "intersect", "-"];

function infixDoc({ op, args }: Operation, precedence: number): Doc {
  const comparison = precedence === PRECEDENCE.comparison;
  const operand = (arg: Expr, first: boolean): Doc => {
    const inner = arg.kind === "op" ? arg.op : undefined;
    // Mixed connectives and chained comparisons are clearer with brackets.
    const unclear = (op === "\\/" && inner === "/\\") || (comparison && inner === "in");
    // A domain would take the operator and what follows as part of itself.
    if (arg.kind === "domain" && JOINS_DOMAINS.includes(op)) return join("(", exprDoc(arg), ")");
    const chains = first && precedence >= PRECEDENCE.additive && op !== "**";
    return exprDoc(arg, unclear ? PRECEDENCE.postfix : precedence + (chains ? 0 : 1));
  };
  const [first = "", ...rest] = args.map((arg, at) => operand(arg, at === 0));
  const tail = sequenceOf(rest.flatMap((doc) => [LINE, `${op} `, doc]));
  return group(first, op === "/\\" || op === "\\/" ? tail : indent(tail));
}

function operationDoc(expr: Operation): Doc {
  const { op, args } = expr;
  const { precedence, spellings } = OPERATORS[op];
  if (precedence) return infixDoc(expr, precedence);
  const quantified = quantifierOf(expr);
  if (quantified) {
    const word = op === "and" ? "forAll" : op === "or" ? "exists" : op;
    const binders = group(indent(indent(commas(quantified.qualifiers.map(qualifierDoc)))));
    const { body } = quantified;
    const whole = op === "and" || op === "or" || (body.kind === "op" && body.op === op);
    const least = whole ? 0 : PRECEDENCE.additive;
    return group(`${word} `, binders, " .", indent(LINE, exprDoc(body, least)));
  }
  const [first, second] = args;
  if (expr.spelling === BRACES && first?.kind === "comprehension")
    return comprehensionDoc(first, "{", "}");
  const operand = (arg: Expr | undefined, least = 0): Doc => (arg ? exprDoc(arg, least) : "");
  const head = (): Doc => operand(first, PRECEDENCE.postfix);
  const bound = (arg?: Expr): Doc => (isBlank(arg) ? "" : operand(arg, 1));
  switch (op) {
    case "negate":
      return join("-", head());
    case "!":
      return join("!", head());
    case "size":
      return group("|", indent(operand(first, 1)), "|");
    case "apply":
      return join(head(), listDoc("(", args.slice(1), ")"));
    case "index":
      return join(head(), listDoc("[", args.slice(1), "]"));
    case "field":
      return join(head(), `[${expr.fields?.[0]}]`);
    case "..":
      return join(bound(args[0]), "..", bound(args[1]));
    case "-->":
      return group(operand(first, 2), " --> ", operand(second, 2));
    case "annotated": {
      const type = second?.kind === "domain" ? domainDoc(second.domain) : "";
      return join("(", head(), " : `", type, "`)");
    }
    case "set":
      return listDoc("{", args, "}");
    case "tuple":
      return listDoc(args.length > 1 ? "(" : "tuple(", args, ")");
    case "permutation": {
      const cycles = args.map((cycle) =>
        cycle.kind === "op" ? listDoc("(", cycle.args, ")") : exprDoc(cycle),
      );
      return bracket("permutation(", commas(cycles), ")");
    }
    case "record":
    case "variant": {
      const fields = withFields(expr, args).map(([field, arg]) =>
        join(`${field} = `, exprDoc(arg)),
      );
      return bracket(`${op} {`, commas(fields), "}");
    }
    default: {
      const word = expr.spelling ?? spellings?.[0] ?? expr.global?.data.name ?? op;
      const only = onlyOf(args);
      if (op === "active" && expr.fields)
        return join(`${word}(`, operand(first), `, ${expr.fields[0]})`);
      const hugs =
        only && (op === "toInt" || only.kind === "comprehension" || only.kind === "matrix");
      return hugs ? join(`${word}(`, exprDoc(only), ")") : listDoc(`${word}(`, args, ")");
    }
  }
}

function qualifierDoc(qualifier: Qualifier): Doc {
  switch (qualifier.kind) {
    case "binder": {
      const { patterns, domain, relation, source } = qualifier;
      return join(
        group(commas(patterns.map((pattern) => exprDoc(pattern)))),
        domain ? join(" : ", domainDoc(domain)) : "",
        source ? join(` ${relation} `, exprDoc(source, PRECEDENCE.additive)) : "",
      );
    }
    case "over":
      return join(exprDoc(qualifier.pattern), " : ", domainDoc(qualifier.domain));
    case "from":
      return join(exprDoc(qualifier.pattern), " <- ", exprDoc(qualifier.source, 1));
    case "let":
      return join("letting ", exprDoc(qualifier.pattern), " be ", exprDoc(qualifier.value, 1));
    case "if": {
      // Unbracketed, `b` before `i : D` and `x in S` in a quantifier would read as binders.
      const { test } = qualifier;
      const binds = test.kind === "op" && ["in", "subset", "subsetEq"].includes(test.op);
      return test.kind === "name" || binds ? join("(", exprDoc(test), ")") : exprDoc(test, 1);
    }
  }
}

function rangeDoc(range: Range): Doc {
  if (range.kind !== "interval") return exprDoc(range.value);
  const [low, high] = mapEach([range.low, range.high], (end) => (end ? exprDoc(end, 1) : ""));
  return join(low, "..", high);
}

export function domainDoc(domain: Domain): Doc {
  switch (domain.kind) {
    case "bool":
      return "bool";
    case "any":
      return "_";
    case "int":
    case "named": {
      if (domain.kind === "int" && domain.alias) return displayName(domain.alias);
      const word = domain.kind === "int" ? withTag("int", domain) : domain.name;
      return domain.ranges ? bracket(`${word}(`, commas(domain.ranges.map(rangeDoc)), ")") : word;
    }
    case "combined": {
      const [left, right] = mapEach(domain.items, domainDoc);
      const bracketed = domain.items[1].kind === "combined" ? join("(", right, ")") : right;
      return group(left, indent(LINE, `${domain.op} `, bracketed));
    }
    case "matrix": {
      const indices: Doc[] = [];
      let entry: Domain = domain;
      for (; entry.kind === "matrix"; entry = entry.items[1])
        indices.push(domainDoc(entry.items[0]));
      const head = bracket("matrix indexed by [", commas(indices), "]");
      return group(head, indent(LINE, "of ", domainDoc(entry)));
    }
    case "tuple":
      return bracket("tuple (", commas(domain.items.map(domainDoc)), ")");
    case "record":
    case "variant": {
      const fields = withFields(domain, domain.items).map(([field, item]) =>
        item.kind === "int" && item.unwritten ? field : join(`${field} : `, domainDoc(item)),
      );
      return bracket(`${domain.kind} {`, commas(fields), "}");
    }
    default: {
      const attributes = domain.attributes.map(({ name, value }) =>
        value ? join(`${name} `, exprDoc(value)) : name,
      );
      const head = join(
        domain.kind,
        attributes.length ? bracket(" (", commas(attributes), ")") : "",
      );
      const [first, second] = domain.items;
      if (second)
        return group(head, " ", domainDoc(first), indent(LINE, "--> ", domainDoc(second)));
      if (domain.kind === "relation" && first.kind === "tuple") {
        const parts = first.items.flatMap((item, at) => [
          at ? join(LINE, "* ") : "",
          domainDoc(item),
        ]);
        return join(head, bracket(" of (", sequenceOf(parts), ")"));
      }
      const joiner = domain.kind === "partition" ? "from " : "of ";
      return group(head, indent(LINE, joiner, domainDoc(first)));
    }
  }
}

export function keywordOf(statement: Statement): string {
  if (statement.kind === "enum") return statement.members ? "letting" : "given";
  if (statement.kind === "domain" || statement.kind === "unnamed") return "letting";
  if (statement.kind === "find" && statement.auxiliary) return "findAux";
  return statement.kind === "branching" ? "branching on" : statement.kind;
}

/** A statement with its own keyword. */
export function statementDoc(statement: Statement): Doc {
  const line = (head: string, rest: Doc): Doc => group(head, indent(LINE, rest));
  switch (statement.kind) {
    case "given":
    case "find":
      return line(`${keywordOf(statement)} ${statement.name} :`, domainDoc(statement.domain));
    case "domain":
      return line(`letting ${statement.name} be domain`, domainDoc(statement.domain));
    case "letting": {
      const domain = statement.domain ? join(" : ", domainDoc(statement.domain)) : "";
      const value = group(indent(LINE, exprDoc(statement.value)));
      return join(`letting ${statement.name}`, domain, " be", value);
    }
    case "enum":
      if (!statement.members) return `given ${statement.name} new type enum`;
      return listDoc(`letting ${statement.name} be new type enum {`, statement.members, "}");
    case "unnamed":
      return line(`letting ${statement.name} be new type of size`, exprDoc(statement.size));
    case "where":
    case "minimising":
    case "maximising":
      return line(statement.kind, exprDoc(statement.value));
    case "constraint":
      return line("such that", exprDoc(statement.value));
    case "branching":
      return listDoc("branching on [", statement.items, "]");
    case "heuristic":
      return `heuristic ${statement.heuristic}`;
  }
}

export const showExpr = (expr: Expr, width = Infinity): string => render(exprDoc(expr), width);

export const showDomain = (domain: Domain): string => render(domainDoc(domain), Infinity);
