/**
 * What each operator and attribute means, for an editor to show. The keys are those of their own tables, so
 * the compiler asks for a new one's text. The texts are here so that no command has to load them.
 */
import type { DerivedCall } from "../../check/derived.js";
import type { AttributeName } from "../../syntax/attributes.js";
import type { PublicOperator } from "../../syntax/operators.js";

type Entry = readonly [usage: string, meaning: string];

/** These have no word or symbol of their own. */
type Unwritten = "apply" | "index" | "annotated" | "field" | "global";

const ordered = (symbol: string, meaning: string): Entry => [`a ${symbol} b`, `\`a\` ${meaning}.`];

const lexical = (symbol: string, meaning: string): Entry =>
  ordered(symbol, `${meaning} \`b\` in dictionary order`);

const canonical = (symbol: string, meaning: string): Entry =>
  ordered(symbol, `${meaning} \`b\` in the total order that every type has`);

const conjures = (symbol: string, meaning: string): Entry =>
  ordered(symbol, `${meaning} \`b\` in Conjure's order, in which the empty collection is first`);

const OPERATORS: Readonly<Record<Exclude<PublicOperator, Unwritten>, Entry>> = {
  "->": ["p -> q", "If `p` holds, so does `q`."],
  "<->": ["p <-> q", "Both hold, or neither does."],
  "\\/": ["p \\/ q", "At least one holds."],
  "/\\": ["p /\\ q", "Both hold."],
  "=": ["a = b", "They are equal. Two matrices are so only if their index values are too."],
  "!=": ["a != b", "They differ. It is false if either is undefined."],
  "<": ordered("<", "is less than `b`"),
  "<=": ordered("<=", "is at most `b`"),
  ">": ordered(">", "is greater than `b`"),
  ">=": ordered(">=", "is at least `b`"),
  "<lex": lexical("<lex", "comes before"),
  "<=lex": lexical("<=lex", "does not come after"),
  ">lex": lexical(">lex", "comes after"),
  ">=lex": lexical(">=lex", "does not come before"),
  ".<": canonical(".<", "comes before"),
  ".<=": canonical(".<=", "does not come after"),
  ".>": canonical(".>", "comes after"),
  ".>=": canonical(".>=", "does not come before"),
  "~<": conjures("~<", "comes before"),
  "~<=": conjures("~<=", "does not come after"),
  "~>": conjures("~>", "comes after"),
  "~>=": conjures("~>=", "does not come before"),
  subset: ["a subset b", "`b` has all that `a` has, and more."],
  subsetEq: ["a subsetEq b", "`b` has all that `a` has."],
  supset: ["a supset b", "`a` has all that `b` has, and more."],
  supsetEq: ["a supsetEq b", "`a` has all that `b` has."],
  subsequence: ["a subsequence b", "The values of `a` occur in order in `b`."],
  substring: ["a substring b", "The values of `a` occur in order in `b`, with no gap."],
  in: ["x in c", "`x` is a member of `c`. In a quantifier's head, it binds each member in turn."],
  "+": ["a + b", "The sum."],
  "-": ["a - b", "The difference. Of collections, what `a` has beyond `b`."],
  union: ["a union b", "What either has. Of two counts in multisets, the larger."],
  "*": ["a * b", "The product."],
  "/": ["a / b", "The quotient, rounded down. It is undefined if `b` is 0."],
  "%": ["a % b", "The remainder, with the sign of `b`. It is undefined if `b` is 0."],
  intersect: ["a intersect b", "What both have. Of two counts in multisets, the smaller."],
  "**": ["a ** b", "The power. It is undefined if `b` is negative, or if both are 0."],
  negate: ["-a", "The negative."],
  "!": ["!p", "`p` does not hold."],
  size: ["|x|", "An integer's absolute value, or the number of a collection's members."],
  "..": ["m[a..b]", "A slice, which keeps its index values. Either bound may be left out."],
  "-->": ["function(x --> y)", "An argument and its result."],

  tuple: ["tuple (A, B)\ntuple(a, b)", "One value of each domain. `t[1]` is the first."],
  record: [
    "record {f : A, g : B}\nrecord {f = a, g = b}",
    "A value for each field, read as `r[f]`.",
  ],
  variant: ["variant {f : A, g : B}\nvariant {f = a}", "A value for exactly one field."],
  set: ["set of A\n{a, b}", "Members with no order and no repeats."],
  mset: ["mset of A\nmset(a, a, b)", "Members with no order, which may repeat."],
  function: [
    "function A --> B\nfunction(x --> y)",
    "A result for some arguments, or with `total` for all. Its members are those pairs.",
  ],
  relation: ["relation of (A * B)\nrelation((a, b))", "A set of tuples. `r(a, b)` tests for one."],
  sequence: [
    "sequence of A\nsequence(a, b)",
    "A list, with positions from 1. Its members are pairs of a position and a value.",
  ],
  partition: ["partition from A\npartition({a, b}, {c})", "A set of disjoint, non-empty parts."],
  permutation: [
    "permutation of A\npermutation((a, b, c), (d, e))",
    "A bijection from a domain to itself, written in cycles.",
  ],

  toInt: ["toInt(p)", "1 if `p` holds, and otherwise 0."],
  factorial: ["factorial(n)\nn!", "The product of 1 to `n`. It is undefined if `n` is negative."],
  pred: ["pred(x)", "The value before. It is undefined for an enum's first member."],
  succ: ["succ(x)", "The value after. It is undefined for an enum's last member."],
  catchUndef: ["catchUndef(e, d)", "`e`, or `d` where `e` is undefined."],
  active: ["active(v, f)", "The variant `v` has the field `f`."],
  and: ["forAll i : D . p\nand(list)", "All of them hold. It is true if there are none."],
  or: ["exists i : D . p\nor(list)", "At least one of them holds."],
  xor: ["p xor q\nxor(list)", "An odd number of them hold."],
  sum: ["sum i : D . e\nsum(list)", "The total, which is 0 if there are none."],
  product: ["product i : D . e\nproduct(list)", "The product, which is 1 if there are none."],
  min: ["min i : D . e\nmin(list)\nmin(a, b)", "The least. It is undefined if there are none."],
  max: ["max i : D . e\nmax(list)\nmax(a, b)", "The greatest. It is undefined if there are none."],
  allDiff: ["allDiff(m)", "No entry occurs twice."],
  toSet: ["toSet(c)", "The set of the members."],
  toMSet: ["toMSet(c)", "The multiset of the members."],
  toRelation: ["toRelation(f)", "A function's pairs, or a set's tuples, as a relation."],
  powerSet: ["powerSet(c)", "The set of all subsets."],
  freq: ["freq(c, x)", "How often `x` occurs in `c`."],
  hist: [
    "hist(c)\nhist(c, m)",
    "All pairs of a value and its count, or the count of each entry of `m`.",
  ],
  defined: ["defined(f)", "The set of the arguments that have a result."],
  range: ["range(f)", "The set of the results."],
  image: ["image(f, x)\nimage(f, S)", "`f(x)`, or the set of the results for a set of arguments."],
  imageSet: ["imageSet(f, x)", "`{f(x)}`, or `{}` if `x` has no result."],
  preImage: ["preImage(f, y)", "The set of the arguments whose result is `y`."],
  inverse: ["inverse(f, g)", "Each has the other's pairs, reversed."],
  restrict: ["restrict(f, D)", "The pairs of `f` whose argument is in `D`."],
  permInverse: ["permInverse(p)", "The permutation that undoes `p`."],
  compose: ["compose(p, q)", "The permutation that is `q`, and then `p`."],
  transform: [
    "transform([p, q], x)",
    "`x`, with the permutations applied to all values and matrix indices inside it.",
  ],
  together: ["together(S, p)\ntogether(a, b, p)", "Some part of `p` holds them all."],
  apart: ["apart(S, p)\napart(a, b, p)", "Each is in a part of `p`, and no part holds them all."],
  party: ["party(x, p)", "The part of `p` that holds `x`, or `{}`."],
  participants: ["participants(p)", "The union of the parts."],
  parts: ["parts(p)", "The set of the parts."],
  flatten: [
    "flatten(m)\nflatten(k, m)",
    "All entries as one list, or the first `k + 1` dimensions as one.",
  ],
  normIndices: ["normIndices(m)", "The matrix, indexed from 1."],
  indices: ["indices(m)", "The least and the greatest index of each dimension."],
};

const CALLS: Readonly<Record<DerivedCall | "indexOf", Entry>> = {
  count: ["count(c, x)", OPERATORS.freq[1]],
  length: ["length(c)", "The number of members."],
  concatenate: ["concatenate(m)", "A matrix's rows, joined as one list."],
  cat: ["cat(a, b)", "The matrices, joined as one list."],
  popcount: ["popcount(n)", "The number of ones among a parameter's 64 bits."],
  makeTable: ["makeTable(p)", "`p`, with a request to Savile Row for a table."],
  elementId: ["elementId(m, i)", "`m[i]`, or `i` where that is undefined."],
  list: ["list(m, x)", "The matrices' entries and the scalars, as one list."],
  indexOf: ["indexOf(m)", "The index values of a matrix's first dimension."],
};

const SIZE = "members. A partition counts its participants, and a permutation what it moves.";

const ATTRIBUTES: Readonly<Record<AttributeName | "partial", string>> = {
  size: `It has exactly \`n\` ${SIZE}`,
  minSize: `It has at least \`n\` ${SIZE}`,
  maxSize: `It has at most \`n\` ${SIZE}`,
  minOccur: "Each value that occurs does so at least `n` times.",
  maxOccur: "No value occurs more than `n` times.",
  maxDistinct: "At most `n` different values occur.",
  reflexive: "`r(x, x)` always holds.",
  irreflexive: "`r(x, x)` never holds.",
  coreflexive: "`r(x, y)` holds only if `x = y`.",
  symmetric: "`r(x, y)` implies `r(y, x)`.",
  antiSymmetric: "`r(x, y)` and `r(y, x)` both hold only if `x = y`.",
  aSymmetric: "`r(x, y)` rules out `r(y, x)`.",
  transitive: "`r(x, y)` and `r(y, z)` imply `r(x, z)`.",
  total: "A function has a result for every argument. A relation has `r(x, y)` or `r(y, x)`.",
  partial: "An argument need not have a result. This is the default.",
  connex: "`r(x, y)` or `r(y, x)` holds wherever `x != y`.",
  Euclidean: "`r(x, y)` and `r(x, z)` imply `r(y, z)`.",
  leftTotal: "Every value is the first component of some pair.",
  rightTotal: "Every value is the second component of some pair.",
  injective: "No result occurs twice. It does not imply `total`.",
  surjective: "Every value is a result. It does not imply `total`.",
  numParts: "It has exactly `n` parts.",
  minNumParts: "It has at least `n` parts.",
  maxNumParts: "It has at most `n` parts.",
  partSize: "Each part has exactly `n` members.",
  minPartSize: "Each part has at least `n` members.",
  maxPartSize: "Each part has at most `n` members.",
  regular: "All parts have one size.",
  complete: "Every element is in a part.",
};

const ENTRIES = new Map(Object.entries({ ...OPERATORS, ...CALLS }));
const MEANINGS = new Map(Object.entries(ATTRIBUTES));

export const entryFor = (key: string): Entry | undefined => ENTRIES.get(key);

export const attributeMeaning = (name: string): string | undefined => MEANINGS.get(name);
