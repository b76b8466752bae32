/** The grammar of expressions: precedence climbing over the operator table. */
import { apply, kleft, kright, opt_sc, seq } from "typescript-parsec";
import { integer, operation } from "../build.js";
import { cached, onlyOf } from "../containers.js";
import { fail, type Span } from "../diagnostic.js";
import {
  BRACES,
  CALLS,
  INFIX,
  OPERATORS,
  PRECEDENCE,
  QUANTIFIERS,
  type Operator,
} from "../operators.js";
import type { Binder, Domain, Expr, Qualifier } from "../tree.js";
import {
  afterBrackets,
  ahead,
  attempt,
  between,
  checkDepth,
  choose,
  either,
  expected,
  located,
  must,
  nested,
  parser,
  run,
  separated,
  spanBetween,
  spanOf,
  text,
  type Parsed,
  type Parser,
} from "./combinators.js";
import { domainGrammar, rangeGrammar } from "./domain-grammar.js";
import { Token } from "./lexer.js";
import { isName, name, tag } from "./words.js";

const at = (least: number): Parser<Expr> =>
  parser("an expression", (first) =>
    nested(first, () => {
      const parsed = operand(first);
      return parsed && climb(first, parsed, least);
    }),
  );

const levels = new Map<number, Parser<Expr>>();
const level = (least: number): Parser<Expr> => cached(levels, least, () => at(least));

export const expression: Parser<Expr> = level(0);
export const domain: Parser<Domain> = domainGrammar(expression);

const spanned = (op: Operator, args: readonly Expr[], span: Span): Expr => ({
  kind: "op",
  op,
  args,
  span,
});

/** Extends `left` with every infix operator that binds at least as tightly as `least`. */
function climb(first: Token, [left, token]: Parsed<Expr>, least: number): Parsed<Expr> {
  for (;;) {
    if (token.text === "xor" && PRECEDENCE.xor >= least) {
      [left, token] = exclusiveOr(first, left, token);
      continue;
    }
    // Outside a generator, `x<-1` compares x with -1.
    const split = token.text === "<-";
    const op = split ? "<" : token.text === "∉" ? "in" : INFIX.get(token.text);
    if (!op) return [left, token];
    const { precedence = 0, groups } = OPERATORS[op];
    if (precedence < least) return [left, token];
    const tighter = level(precedence + (groups === "right" ? 0 : 1));
    const args = [left];
    const negated = token.text === "∉";
    do {
      const { lexer, start, end } = token;
      const from = split ? new Token(lexer, "symbol", "-", start + 1, end, start + 1) : token.next;
      const [right, next] = run(tighter, from);
      args.push(right);
      token = next;
    } while (groups === "flat" && token.text === op);
    left = spanned(op, args, spanBetween(first, token));
    if (negated) left = spanned("!", [left], spanBetween(first, token));
  }
}

/** `a xor b` is `xor([a, b])`. The word is not in the table of infix ones, since it may also be a name. */
function exclusiveOr(first: Token, left: Expr, word: Token): Parsed<Expr> {
  const [right, next] = run(level(Math.ceil(PRECEDENCE.xor)), word.next);
  const span = spanBetween(first, next);
  return [spanned("xor", [{ kind: "matrix", items: [left, right], span }], span), next];
}

function operand(first: Token): Parsed<Expr> | undefined {
  if (first.text === "-" || first.text === "!") {
    const [inner, next] = run(level(PRECEDENCE.unary), first.next);
    const span = spanBetween(first, next);
    if (first.text === "!") return [spanned("!", [inner], span), next];
    if (inner.kind !== "int" || inner.value <= 0) return [spanned("negate", [inner], span), next];
    return [{ ...inner, value: -inner.value, span }, next];
  }
  if (startsQuantifier(first)) return quantifier(first);
  let parsed = attempt(primary, first);
  for (let length = 1, suffix; parsed && (suffix = attempt(postfix, parsed[1])); length++) {
    checkDepth(length, parsed[1]);
    const [[op, args], next] = suffix;
    parsed = [spanned(op, [parsed[0], ...args], spanBetween(first, next)), next];
  }
  return parsed;
}

// ---- Binders

/** The token after a pattern, if one starts here. */
function afterPattern(token: Token, level = 0): Token | undefined {
  if (token.text === "tuple" && token.next.text === "(") return afterBrackets(token.next);
  if (isName(token)) return token.next;
  const close = { "(": ")", "[": "]", "{": "}", "⟨": "⟩" }[token.text];
  if (token.kind !== "symbol" || !close || level > 50) return undefined;
  for (let at = token, count = 1; ; count++) {
    const next = afterPattern(at.next, level + 1);
    if (next?.text === close) return close === ")" && count === 1 ? undefined : next.next;
    if (next?.text !== ",") return undefined;
    at = next;
  }
}

function startsBinder(token: Token, relations: readonly string[]): boolean {
  for (let next = afterPattern(token); next; next = afterPattern(next.next)) {
    if (next.text !== ",") return next.text === ":" || relations.includes(next.text);
  }
  return false;
}

const QUANTIFIER_RELATIONS = ["in", "subsetEq", "subseteq", "subset", "<-"];

function startsQuantifier(token: Token): boolean {
  if (!QUANTIFIERS.has(token.text)) return false;
  if (!isName(token)) return true;
  // `min(a, b) in S` is a call.
  if (token.text.startsWith("m") && !isName(token.next)) return false;
  return startsBinder(token.next, QUANTIFIER_RELATIONS);
}

const pattern = parser("a name or a pattern", (token) =>
  token.text === "tuple" || !isName(token) ? attempt(primary, token) : attempt(name, token),
);

function binder(relations: readonly string[], source: Parser<Expr>): Parser<Qualifier> {
  const parts = seq(
    separated(pattern),
    opt_sc(kright(text(":"), must(domain))),
    opt_sc(seq(text(...relations), must(source))),
  );
  return kright(
    ahead((token) => startsBinder(token, relations)),
    apply(parts, ([patterns, domain, from]): Binder => {
      const word = from?.[0].text;
      const relation = word === "in" || word === "subset" || word === "<-" ? word : "subsetEq";
      return { kind: "binder", patterns, domain, relation: from && relation, source: from?.[1] };
    }),
  );
}

const condition = apply(expression, (test): Qualifier => ({ kind: "if", test }));
const letting = apply(
  kright(text("letting"), must(seq(kleft(pattern, text("be", "=")), expression))),
  ([pattern, value]): Qualifier => ({ kind: "let", pattern, value }),
);
const qualifier = choose({ letting }, either(binder(["<-"], expression), condition));
const quantifierBinder = binder(QUANTIFIER_RELATIONS, level(PRECEDENCE.additive));

/** After the first binder, `x in S /\ p` turns out to be a condition once the `/\` is seen. */
const laterQualifier = parser<Qualifier>("a condition", (first) => {
  const parsed = attempt(quantifierBinder, first);
  if (!parsed) return attempt(qualifier, first);
  const [read, next] = parsed;
  if (read.kind !== "binder" || read.domain || read.patterns.length > 1) return parsed;
  if (!INFIX.has(next.text) || read.relation === "<-") return parsed;
  const left = spanned(read.relation!, [...read.patterns, read.source!], spanBetween(first, next));
  const [test, end] = climb(first, [left, next], 0);
  return [{ kind: "if", test }, end];
});

function quantifier(first: Token): Parsed<Expr> {
  const op = QUANTIFIERS.get(first.text)!;
  const head = attempt(quantifierBinder, first.next);
  if (!head) expected("a binder such as 'i : D' or 'x in S'", first.next);
  const [rest, dot] = head[1].text === "," ? run(separated(laterQualifier), head[1].next) : head;
  if (dot.text !== ".") expected("'.' before the quantifier's body", dot);
  const wholeBody = op === "and" || op === "or" || first.lexer.dialect === "prime";
  const [body, next] = run(level(wholeBody ? 0 : PRECEDENCE.additive), dot.next);
  const span = spanBetween(first, next);
  const qualifiers = [head[0], ...(Array.isArray(rest) ? rest : [])];
  const list: Expr = { kind: "comprehension", qualifiers, body, quantified: true, span };
  return [spanned(op, [list], span), next];
}

// ---- Primary and postfix expressions

const list = separated(expression);

const mapsTo = located(
  seq(expression, opt_sc(kright(text("-->"), must(expression)))),
  ([from, to], span) => (to ? spanned("-->", [from, to], span) : from),
);
const callArguments = between("(", separated(mapsTo), ")");
// A cycle of one point is bracketed like an expression.
const cycles = between(
  "(",
  separated(located(between("(", list, ")"), (points, span) => spanned("tuple", points, span))),
  ")",
);

const indexItem = located(rangeGrammar(expression), (range, span) => {
  if (range.kind !== "interval") return range.value;
  const missing: Expr = { kind: "name", name: "_", span };
  return spanned("..", [range.low ?? missing, range.high ?? missing], span);
});

const quotedDomain = located(between("`", domain, "`"), (domain, span): Expr => ({
  kind: "domain",
  domain,
  span,
}));

type Suffix = readonly [Operator, readonly Expr[]];
const suffix = (op: Operator, args: Parser<Expr[]>) => apply(args, (read): Suffix => [op, read]);
const postfix = choose(
  {
    "(": suffix("apply", callArguments),
    "[": suffix("index", between("[", separated(indexItem), "]")),
    "⟨": suffix("index", between("⟨", list, "⟩")),
    "!": apply(text("!"), (): Suffix => ["factorial", []]),
    ":": apply(kright(text(":"), quotedDomain), (type): Suffix => ["annotated", [type]]),
  },
  parser<Suffix>("", () => undefined),
);

const matrixIndex = parser<{ index?: Domain; first?: Expr }>("", (token) => {
  const afterName = token.next.text === "(" ? afterBrackets(token.next) : token.next;
  if (token.text === "int" || (isName(token) && afterName.text === "]")) {
    const [index, next] = run(domain, token);
    return [{ index }, next];
  }
  const [first, next] = run(expression, token);
  return [{ first }, next];
});

const bodyOf = (items: readonly Expr[], span: Span): Expr =>
  onlyOf(items) ?? fail("a comprehension has one expression before its '|'", span);

const matrix = located(
  between(
    "[",
    seq(
      list,
      opt_sc(kright(text("|"), separated(qualifier))),
      opt_sc(kright(text(";"), matrixIndex)),
    ),
    "]",
  ),
  ([items, qualifiers, indexing], span): Expr => {
    if (!qualifiers) return { kind: "matrix", items, ...indexing };
    if (indexing?.first) fail("a comprehension's index must be a domain", indexing.first.span);
    return { kind: "comprehension", qualifiers, body: bodyOf(items, span), index: indexing?.index };
  },
);

const set = located(
  between("{", seq(list, opt_sc(kright(text("|"), separated(qualifier)))), "}"),
  ([items, qualifiers], span): Expr => {
    if (!qualifiers) return operation("set", items);
    const members: Expr = { kind: "comprehension", qualifiers, body: bodyOf(items, span), span };
    return { ...operation("toSet", [members]), spelling: BRACES };
  },
);

const word = parser<Expr>("an expression", (token) => {
  if (token.kind === "number") {
    if (token.text.replace(/^0+/, "").length > 19 || BigInt(token.text) > 2n ** 63n) {
      fail("this integer does not fit in 64 bits", spanOf(token));
    }
    const [own, next] = run(tag, token.next);
    return [{ ...integer(BigInt(token.text)), ...(own && { tag: own }) }, next];
  }
  const op = token.next.text === "(" ? CALLS.get(token.text) : undefined;
  if (!op || (OPERATORS[op].internal && token.lexer.dialect !== "rule"))
    return attempt(name, token);
  const literal = op === "permutation";
  const first = token.next.next;
  if (literal && first.text !== "(" && first.text !== ")")
    expected("a cycle such as (1, 2)", first);
  const [args, next] = run(literal ? cycles : callArguments, token.next);
  return [{ kind: "op", op, args, spelling: token.text }, next];
});

/** A production that starts with a word which is otherwise an ordinary name. */
const followedBy = (bracket: string, production: Parser<Expr>): Parser<Expr> =>
  either(
    kright(
      ahead((token) => token.next.text === bracket),
      production,
    ),
    word,
  );

const assigned = must(kright(text("="), expression));
/** `variant {Free}` is `variant {Free = 0}`. */
const assignedOrBare = choose({ "}": parser<Expr>("", (token) => [integer(0), token]) }, assigned);

const withFields = (op: "record" | "variant") =>
  followedBy(
    "{",
    apply(
      kright(
        text(op),
        between("{", separated(seq(name, op === "variant" ? assignedOrBare : assigned)), "}"),
      ),
      (fields): Expr => ({
        ...operation(
          op,
          fields.map(([, value]) => value),
        ),
        fields: fields.map(([field]) => field.name),
      }),
    ),
  );

const truth = apply(text("true", "false"), (token): Expr => ({
  kind: "bool",
  value: token.text === "true",
}));
const angled = apply(between("⟨", list, "⟩"), (items): Expr => operation("tuple", items));

const bracketed = parser<Expr>("", (token) => {
  if (token.next.text === ")") expected("an expression", token.next);
  const [items, next] = run(between("(", list, ")"), token);
  return [onlyOf(items) ?? operation("tuple", items), next];
});

const primary: Parser<Expr> = located(
  choose(
    {
      "(": bracketed,
      "⟨": angled,
      "{": set,
      "[": matrix,
      "|": apply(between("|", expression, "|"), (inner) => operation("size", [inner])),
      "`": quotedDomain,
      true: truth,
      false: truth,
      int: either(
        kright(
          ahead((token) => run(tag, token.next)[1].text === "("),
          apply(domain, (domain): Expr => ({ kind: "domain", domain })),
        ),
        word,
      ),
      tuple: followedBy("⟨", kright(text("tuple"), angled)),
      record: withFields("record"),
      variant: withFields("variant"),
    },
    word,
  ),
  (expr, span) => ({ ...expr, span }),
);
