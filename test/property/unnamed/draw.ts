/** Small specifications with unnamed types: under each operator, and inside nested domains. */
import { newContext, throwIfFaulty } from "../../../src/check/context.js";
import { DERIVED } from "../../../src/check/derived.js";
import { checkExpr } from "../../../src/check/expressions.js";
import { fitsAll, resultType } from "../../../src/check/signatures.js";
import { shapesOf } from "../../../src/globals/operands.js";
import { builtInGlobals } from "../../../src/syntax/globals.js";
import { evaluate } from "../../../src/evaluate/evaluate.js";
import { showValue } from "../../../src/evaluate/literal.js";
import { typeOf } from "../../../src/syntax/build.js";
import { InputError } from "../../../src/syntax/diagnostic.js";
import { CALLS, INFIX, OPERATORS } from "../../../src/syntax/operators.js";
import { parseExpression, wholeOf } from "../../../src/syntax/parse/parser.js";
import { mentionsType, showType, type Type } from "../../../src/syntax/types.js";
import { randomDomain } from "../domains.js";
import { load, type Case } from "../generate.js";
import { assignments, environmentOf } from "../oracle.js";
import { Random } from "../random.js";
import { mentions, scalar } from "../shapes.js";

/** Each variable's domain, and its number of values where `T` has two members. */
const VARIABLES: Record<string, [string, number]> = {
  a: ["T", 2],
  b: ["T", 2],
  x: ["int(0..2)", 3],
  v: ["matrix indexed by [T] of int(1..2)", 4],
  w: ["matrix indexed by [T] of int(0..2)", 9],
  k: ["matrix indexed by [T] of bool", 4],
  p: ["matrix indexed by [T] of T", 4],
  l: ["matrix indexed by [int(1..2)] of T", 4],
  g: ["matrix indexed by [T, T] of int(1..2)", 16],
  s: ["set of T", 4],
  t: ["set of T", 4],
  ms: ["mset (maxSize 2) of T", 6],
  f: ["function T --> T", 9],
  h: ["function T --> int(1..2)", 9],
  r: ["relation of (T * T)", 16],
  q: ["sequence (maxSize 2) of T", 7],
  pt: ["partition from T", 2],
  pm: ["permutation of T", 2],
  va: ["variant {one : T, other : bool}", 4],
};

const CONSTANTS = ["1", "2", "[2, 1]", "[1, 2]", "[1, 1]", "[2, 2, 1]"];

const TERMS = [
  ...Object.keys(VARIABLES),
  ...["[v[i] | i : T]", "[k[i] | i : T]", "[i | i : T]", "[i | i <- s]", "[e | e <- w]"],
  ...["[e | (_, e) <- h]", "[e | (_, e) <- q]", "flatten(g)", "g[.., a]", "g[a, ..]", "[v, w]"],
  ...["[w[i] | i : T ; T]", "[i | i : int(1..2) ; T]", "[2, 1 ; T]", "[[v[i] | i : T]]", "[a, b]"],
  ...["v[a]", "w[b]", "k[a]", "(a, b)", "(v, x)", "{a}", "{v, w}", "f(a)", "h(b)", "va[one]", "T"],
  ...["(forAll {i, j} subsetEq T . v[i] <= w[j])", "(forAll {i, j} subsetEq s . v[i] = v[j])"],
  ...["(exists {i, j} subsetEq T . [v[i], v[j]] in {[1, 2]})", "(exists [i, j] in {p} . i = a)"],
  ...CONSTANTS,
  ...["[[1, 2]]", "[x, 1]", "sequence(2, 1)"],
];

/** No terms fit the others, which claim nothing or are checked by their rule files alone. */
const UNFIT = [
  "regular",
  "optionalCumulative",
  "optionalDisjunctive",
  "noSharedUse",
  "agreeOnce",
  "loadsWithin",
];

export const GLOBALS = new Map(
  builtInGlobals().flatMap(({ data }) => (UNFIT.includes(data.name) ? [] : [[data.name, data]])),
);

/** How to write each operator around its operands. */
export const FORMS = new Map<string, (operands: string[]) => string>([
  ...[...INFIX].flatMap(([word, op]) =>
    word === op ? [[word, ([a, b]) => `(${a} ${word} ${b})`] as const] : [],
  ),
  ...[...CALLS]
    .filter(([word, op]) => !OPERATORS[op].internal && OPERATORS[op].spellings?.[0] === word)
    .map(([word]) => word)
    .concat([...DERIVED.keys()], [...GLOBALS.keys()], "indexOf", "injective")
    .map((word) => [word, (operands) => `${word}(${operands.join(", ")})`] as const),
  ["function", ([a, b]) => `function(${a} --> ${b})`],
  ["permutation", ([a, b]) => `permutation((${a}, ${b}))`],
  ["popcount", ([a]) => `popcount(|${a}|)`],
  ["tableshort", ([a]) => `tableshort(${a}, [[[1, 2]]])`],
  ["active", ([a]) => `active(${a}, one)`],
  ["negate", ([a]) => `(-${a})`],
  ["!", ([a]) => `(!${a})`],
  ["size", ([a]) => `|${a}|`],
  ["index", ([a, b]) => `${a}[${b}]`],
  ["slice", ([a, b]) => `${a}[${b}..]`],
  ["apply", ([a, b]) => `${a}(${b})`],
  ["project", ([a, b]) => `${a}(${b}, _)`],
  ["generator", ([a]) => `[e | e <- ${a}]`],
]);

const MOST_ASSIGNMENTS = 300;
/** The operators that type the forms and derived calls which have no word of their own. */
const SIGNATURES = {
  negate: "negate",
  "!": "!",
  size: "size",
  index: "index",
  apply: "apply",
  count: "freq",
  elementId: "index",
};

const namesIn = (text: string): string[] =>
  Object.keys(VARIABLES).filter((name) => new RegExp(`\\b${name}\\b`).test(text));

const declaring = (names: readonly string[]): string =>
  [
    "letting T be new type of size 2",
    ...names.map((name) => `find ${name} : ${VARIABLES[name][0]}`),
  ]
    .map((line) => `${line}\n`)
    .join("");

const everything = load({ specification: declaring(Object.keys(VARIABLES)), parameters: "" }).spec;

function checked(text: string, { scope, variants } = everything) {
  const context = { ...newContext("1.3", scope), variants: [...variants] };
  const expr = checkExpr(parseExpression(wholeOf({ name: "term", text }), "1.3"), context);
  throwIfFaulty(context);
  return expr;
}

function typeOfText(text: string): Type | undefined {
  try {
    return typeOf(checked(text));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

const isUnnamed = (type: Type): boolean => mentionsType(type, ({ kind }) => kind === "unnamed");
const isSmall = (text: string): boolean =>
  namesIn(text).reduce((count, name) => count * VARIABLES[name][1], 1) <= MOST_ASSIGNMENTS;
const TYPES = new Map(TERMS.map((term) => [term, typeOf(checked(term))]));
const termsOfType = (type: Type): string[] =>
  TERMS.filter((term) => showType(TYPES.get(term)!) === showType(type));

/** The operator on operands that fit it, and that have to do with `T`. */
function application(word: string, random: Random): { text: string; type: Type } {
  const op = INFIX.get(word) ?? CALLS.get(word) ?? SIGNATURES[word];
  const hasSignature = op !== undefined && OPERATORS[op].types !== undefined;
  const shapes =
    GLOBALS.has(word) && word !== "tableshort" ? shapesOf(GLOBALS.get(word)) : undefined;
  const isPlain = random.chance(0.8);
  for (let attempt = 0; attempt < 1_000_000; attempt++) {
    const count = shapes?.length ?? random.pick([1, 2, 2]);
    // A global on several unknown lists is seldom true, and so shows little.
    const only = count > 2 && isPlain ? random.between(0, count - 1) : undefined;
    const operands = random.several(count, count, (at) =>
      random.pick(only === undefined || at === only ? TERMS : CONSTANTS),
    );
    const types = operands.map((term) => TYPES.get(term)!);
    // Checking text is slow. A few that fit no signature get that far, since the checker converts some.
    const fits =
      (shapes && fitsAll(shapes, types)) || (hasSignature ? resultType(op, types) : !shapes);
    if (!fits && !random.chance(0.002)) continue;
    const text = FORMS.get(word)!(operands);
    const about = /\bT\b/.test(text) || namesIn(text).some((name) => name !== "x");
    const type = about && !text.includes("undefined") && isSmall(text) && typeOfText(text);
    if (type) return { text, type };
  }
  throw new Error(`no operands fit '${word}'`);
}

/** A constraint that some values of the expression meet, and others may not. */
function testOf(name: string, text: string, type: Type, random: Random): string {
  if (type.kind === "bool") return name;
  if (isUnnamed(type)) {
    const like = termsOfType(type).filter((term) => isSmall(`${text} ${term}`));
    if (like.length > 0) return `${name} = ${random.pick(like)}`;
    return type.kind === "matrix"
      ? `[e | e <- ${name}][1] != [e | e <- ${name}][2]`
      : `${name} = ${name}`;
  }
  const { spec, instance } = load({ specification: declaring(namesIn(text)), parameters: "" });
  const environment = environmentOf(spec, instance, random.pick(assignments(spec, instance)));
  const value = evaluate(checked(text, spec), environment);
  return `${name} = ${value === undefined ? name : showValue(value, type, instance.enums)}`;
}

/** The operator in a constraint: directly, or through a letting, a domain, an attribute or the objective. */
export function underOperator(word: string, seed: number): Case {
  const random = new Random(seed);
  const { text, type } = application(word, random);
  const test = (name: string): string => testOf(name, text, type, random);
  const isInt = type.kind === "int";
  const lines = random.run(
    [6, () => `such that ${test(text)}`],
    [1, () => `letting z be ${text}\nsuch that ${test("z")}`],
    [1, () => `such that and([${test("z")} | letting z be ${text}])`],
    [isInt && 1, () => `such that exists z : int(2..${text}) . z = 2`],
    [isInt && 1, () => `such that {1} in \`set (size ${text}) of int(1..2)\``],
    [isInt && 1, () => `maximising ${text}`],
  );
  const names = new Set(["a", ...namesIn(lines)].slice(namesIn(lines).length > 0 ? 1 : 0));
  return { specification: `${declaring([...names])}${lines}\n`, parameters: "" };
}

/** One or two variables whose domains hold one or two unnamed types, at any depth. */
export function inNestedDomains(seed: number): Case {
  const random = new Random(seed);
  const sizes = random.pick([[2], [3], [3], [3], [4], [2, 2], [2, 3], [3, 2], [1, 3]]);
  const named = sizes.map((size, at) => scalar("unnamed", "TU"[at], "TU"[at], [], size));
  const materials = { random, named: [...named, ...named, ...named], numbers: [] };
  const domainWithin = (most: number) => {
    for (;;) {
      const shape = randomDomain(materials, random.pick([0, 1, 1, 2, 2, 2, 3]), most);
      if (shape.count > 1 && mentions(shape, ({ kind }) => kind === "unnamed")) return shape;
    }
  };
  const first = domainWithin(MOST_ASSIGNMENTS);
  const room = MOST_ASSIGNMENTS / first.count;
  const shapes = room >= 4 && random.chance(0.6) ? [first, domainWithin(room)] : [first];
  const isGiven = random.chance(0.5);
  const lines = [
    ...(isGiven ? ["given n : int(0..)"] : []),
    ...sizes.map(
      (size, at) => `letting ${"TU"[at]} be new type of size ${isGiven && at === 0 ? "n" : size}`,
    ),
    // A constraint that mentions a variable can choose another representation for it.
    ...shapes.map(
      ({ text }, at) => `find ${"xy"[at]} : ${text}\nsuch that ${"xy"[at]} = ${"xy"[at]}`,
    ),
  ];
  return {
    specification: lines.map((line) => `${line}\n`).join(""),
    parameters: isGiven ? `letting n be ${sizes[0]}\n` : "",
  };
}
