/**
 * Every operator: how it is written, how tightly it binds, and its types. Its meaning is the entry
 * of the same name in evaluate/meanings.ts, and its refinement is in rules/.
 *
 * In a signature, `a`, `b` and `i` are any types, `o` is an ordered one and `n` is the integers of
 * one tag. `list(a)` is a matrix of `a` with any index, and `members(a)` is any collection but a
 * matrix whose members are `a`. A relation's one argument is its tuple type.
 */
import type { CollectionKind } from "./types.js";

/**
 * How an operator uses an operand, where that cannot tell an unnamed type's members apart:
 *
 * - "whole": it compares members only for equality, and reads a matrix by its index values;
 * - "entries": likewise for the entries of a list, but their positions count;
 * - "bag": likewise for the entries of a list, whose positions do not count;
 * - "ranked": the positions do not count, but it orders the entries.
 */
export type Blindness = "whole" | "entries" | "bag" | "ranked";

export interface OperatorFacts {
  /** Infix operators only: a higher number binds more tightly. */
  readonly precedence?: number;
  readonly groups?: "right" | "flat";
  /** The words that call it, or other ways to write it infix. */
  readonly spellings?: readonly string[];
  /** Absent where typing needs more than a signature: see check/expressions.ts. */
  readonly types?: readonly string[];
  readonly commutes?: boolean;
  /** What it sees of a list operand: which values occur, or also how often. By default, the order. */
  readonly sees?: "values" | "counts";
  /** For each operand, the last standing for any further ones. By default, it may tell members apart. */
  readonly blind?: readonly Blindness[];
  /** Only rule files and the checker's own output may use it. */
  readonly internal?: boolean;
}

export const PRECEDENCE = { xor: 2.5, comparison: 4, additive: 6, unary: 8, postfix: 10 } as const;

const over = (signature: string, ...types: string[]): string[] =>
  types.map((type) => signature.replaceAll("T", type));
const BAGS = ["set(a)", "mset(a)", "relation(a)", "function(a, b)"];
const ARITHMETIC = ["n, n -> n"];
const LOGIC = ["bool, bool -> bool"];
const comparison = (types: string[], ...spellings: string[]): OperatorFacts => ({
  precedence: PRECEDENCE.comparison,
  types,
  spellings,
});
const ORDER = ["o, o -> bool"];
const LEX = ["matrix(i, o), matrix(b, o) -> bool"];
const SUBSET = over("T, T -> bool", ...BAGS);
const call = (spellings: string, ...types: string[]): OperatorFacts => ({
  spellings: spellings.split(" "),
  types: types.length ? types : undefined,
});
const blind = <F extends OperatorFacts>(facts: F, ...operands: Blindness[]): F => ({
  ...facts,
  blind: operands.length > 0 ? operands : ["whole"],
});
const fold = (sees: "values" | "counts", spelling: string, ...types: string[]): OperatorFacts => ({
  ...blind(call(spelling, ...types), "bag", "whole"),
  sees,
});
type Internal = OperatorFacts & { readonly internal: true };
const internal = (facts: OperatorFacts): Internal => ({ ...facts, internal: true });

const AMOUNTS = "list(tuple(int, int))";

const TABLE = {
  "->": { precedence: 1, groups: "right", types: LOGIC, spellings: ["=>"] },
  "<->": { precedence: 1, groups: "right", types: LOGIC, spellings: ["<=>"], commutes: true },
  "\\/": { precedence: 2, groups: "flat", types: LOGIC },
  "/\\": { precedence: 3, groups: "flat", types: LOGIC },
  "=": blind({ ...comparison(["a, a -> bool"]), commutes: true }),
  "!=": blind({ ...comparison(["a, a -> bool"]), commutes: true }),
  "<": comparison(ORDER),
  "<=": comparison(ORDER),
  ">": comparison(ORDER),
  ">=": comparison(ORDER),
  "<lex": comparison(LEX),
  "<=lex": comparison(LEX),
  ">lex": comparison(LEX),
  ">=lex": comparison(LEX),
  ".<": comparison(["a, a -> bool"]),
  ".<=": comparison(["a, a -> bool"]),
  ".>": comparison(["a, a -> bool"]),
  ".>=": comparison(["a, a -> bool"]),
  "~<": comparison(["a, a -> bool"]),
  "~<=": comparison(["a, a -> bool"]),
  "~>": comparison(["a, a -> bool"]),
  "~>=": comparison(["a, a -> bool"]),
  subset: blind(comparison(SUBSET)),
  subsetEq: blind(comparison(SUBSET, "subseteq")),
  supset: blind(comparison(SUBSET)),
  supsetEq: blind(comparison(SUBSET, "supseteq")),
  subsequence: blind(comparison(["sequence(a), sequence(a) -> bool"])),
  substring: blind(comparison(["sequence(a), sequence(a) -> bool"])),
  in: blind(
    { precedence: 5, sees: "values", types: ["a, members(a) -> bool", "a, list(a) -> bool"] },
    "whole",
    "bag",
  ),
  "+": { precedence: 6, groups: "flat", types: ARITHMETIC },
  "-": blind({ precedence: 6, types: [...ARITHMETIC, ...over("T, T -> T", ...BAGS)] }),
  union: blind({ precedence: 6, types: over("T, T -> T", ...BAGS) }),
  "*": { precedence: 7, groups: "flat", types: ARITHMETIC },
  "/": { precedence: 7, types: ARITHMETIC },
  "%": { precedence: 7, types: ARITHMETIC },
  intersect: blind({ precedence: 7, types: over("T, T -> T", ...BAGS), commutes: true }),
  "**": { precedence: 9, groups: "right", types: ARITHMETIC },

  negate: { types: ["n -> n"] },
  "!": { types: ["bool -> bool"] },
  size: blind({ sees: "counts", types: ["n -> n", "members(a) -> int", "list(a) -> int"] }, "bag"),
  /** `f(x)`. */
  apply: blind({
    types: ["function(a, b), a -> b", "sequence(a), int -> a", "permutation(a), a -> a"],
  }),
  /** `m[i]`, and `t[2]` on a tuple. */
  index: blind({ types: ["matrix(i, a), i -> a"] }),
  /** `a..b` in an index, with `_` for a missing bound. */
  "..": {},
  /** `a --> b` in a function literal. */
  "-->": {},
  /** ``{} : `set of int` ``. */
  annotated: {},
  field: blind({}),

  tuple: blind(call("tuple")),
  record: {},
  variant: blind({}),
  set: {},
  mset: call("mset"),
  function: call("function"),
  relation: call("relation rel"),
  sequence: call("sequence"),
  partition: call("partition"),
  permutation: call("permutation"),

  toInt: call("toInt", "bool -> int"),
  factorial: call("factorial", "n -> n"),
  pred: call("pred"),
  succ: call("succ"),
  catchUndef: blind(call("catchUndef", "a, a -> a")),
  active: blind(call("active")),
  and: fold("values", "and", "list(bool) -> bool"),
  or: fold("values", "or", "list(bool) -> bool"),
  xor: fold("counts", "xor", "list(bool) -> bool"),
  sum: fold("counts", "sum", "list(n) -> n"),
  product: fold("counts", "product", "list(n) -> n"),
  min: blind(fold("values", "min", ...over("T(o) -> o", "list", "set", "mset")), "ranked"),
  max: blind(fold("values", "max", ...over("T(o) -> o", "list", "set", "mset")), "ranked"),
  allDiff: fold("counts", "allDiff alldiff alldifferent", "list(a) -> bool"),
  /** A global constraint of the rule files. The node says which. */
  global: {},

  toSet: fold("values", "toSet", ...over("T(a) -> set(a)", "members", "list")),
  toMSet: fold("counts", "toMSet toMset", ...over("T(a) -> mset(a)", "members", "list")),
  toRelation: blind(
    call("toRelation toRel", "function(a, b) -> relation(tuple(a, b))", "set(a) -> relation(a)"),
  ),
  powerSet: blind(call("powerSet", ...over("T -> set(T)", ...BAGS))),
  freq: fold("counts", "freq", ...over("T(a), a -> int", "mset", "list", "set")),
  hist: blind(
    call(
      "hist",
      ...over("T(a) -> matrix(int, tuple(a, int))", "mset", "list"),
      ...over("T(a), matrix(i, a) -> matrix(i, int)", "mset", "list"),
    ),
    "bag",
    "entries",
  ),
  defined: blind(
    call(
      "defined",
      "function(a, b) -> set(a)",
      "sequence(a) -> set(int)",
      "permutation(a) -> set(a)",
    ),
  ),
  range: blind(
    call("range", ...over("T -> set(b)", "function(a, b)", "sequence(b)", "permutation(b)")),
  ),
  image: blind(
    call("image", "function(a, b), set(a) -> set(b)", "sequence(b), set(int) -> set(b)"),
  ),
  imageSet: blind(call("imageSet", "function(a, b), a -> set(b)", "sequence(b), int -> set(b)")),
  preImage: blind(
    call("preImage preimage", "function(a, b), b -> set(a)", "sequence(b), b -> set(int)"),
  ),
  inverse: blind(
    call(
      "inverse",
      "function(a, b), function(b, a) -> bool",
      "permutation(a), permutation(a) -> bool",
    ),
  ),
  restrict: blind(call("restrict", "function(a, b), set(a) -> function(a, b)")),
  permInverse: blind(call("permInverse", "permutation(a) -> permutation(a)")),
  compose: blind(call("compose", "permutation(a), permutation(a) -> permutation(a)")),
  /** In core form it takes one permutation, and the types of its operands say what that moves. */
  transform: blind(call("transform")),
  together: blind(call("together", "set(a), partition(a) -> bool")),
  apart: blind(call("apart", "set(a), partition(a) -> bool")),
  party: blind(call("party", "a, partition(a) -> set(a)")),
  participants: blind(call("participants", "partition(a) -> set(a)")),
  parts: blind(call("parts", "partition(a) -> set(set(a))")),
  flatten: call("flatten"),
  normIndices: call("normIndices"),
  indices: call("indices"),

  members: internal(call("members", "members(a) -> matrix(int, a)")),
  support: internal(call("support", "members(a) -> matrix(int, a)")),
  /** The members in ascending order, each paired with its rank. */
  numbered: internal(call("numbered", "members(a) -> matrix(int, tuple(int, a))")),
  sorted: internal(call("sorted", "members(a) -> matrix(int, a)")),
  distinct: internal({ ...call("distinct", "list(a) -> matrix(int, a)"), sees: "values" }),
  concat: internal(call("concat", "list(matrix(i, a)) -> matrix(int, a)")),
  the: internal(fold("counts", "the", "list(a) -> a")),
  /** The collection with exactly these members. The spelling, or `like`'s first operand, names the kind. */
  collect: internal(
    fold("counts", "asSet asMSet asFunction asRelation asSequence asPartition asPermutation like"),
  ),
  /** These four are what a literal of that kind becomes. Each is undefined if the list is not valid. */
  toFunction: internal(fold("values", "toFunction", "list(tuple(a, b)) -> function(a, b)")),
  toPartition: internal(fold("counts", "toPartition", "list(set(a)) -> partition(a)")),
  toPermutation: internal(fold("counts", "toPermutation", "list(tuple(a, a)) -> permutation(a)")),
  toSequence: blind(internal(call("toSequence", "list(a) -> sequence(a)")), "entries"),
  subsets: blind(internal(call("subsets", "set(a), int -> set(set(a))"))),
  /** The items, each paired with a place from 1 to the list's `capacity`. Places may be skipped. */
  slots: internal(call("slots", "list(a) -> matrix(int, tuple(int, a))")),
  /** For a collection, a bound on its size that needs no decision variable. */
  capacity: internal(call("capacity", "list(a) -> int", "members(a) -> int")),
  /** A matrix's index–entry pairs. `asMatrix` goes the other way. */
  indexed: internal(call("indexed", "matrix(i, a) -> matrix(int, tuple(i, a))")),
  asMatrix: internal(call("asMatrix", "list(tuple(i, a)) -> matrix(i, a)")),
  indexSet: blind(internal(call("indexSet", "matrix(i, a) -> set(i)"))),
  /** The list, with the matrix's index values. */
  sameIndex: internal(call("sameIndex", "matrix(i, a), list(b) -> matrix(i, b)")),
  slice: internal(call("slice", "matrix(i, a), i, i -> matrix(i, a)")),
  provided: blind(internal(call("provided", "bool, a -> a"))),
  isDefined: blind(internal(call("isDefined", "a -> bool"))),
  before: internal(call("before", "a, a -> bool")),
  fixed: internal(call("fixed", "a -> bool")),
  padded: internal(call("padded", "list(a), int -> matrix(int, a)")),
  orBlank: internal(call("orBlank", "a -> a")),
  above: internal(call("above", "set(int) -> int")),
  below: internal(call("below", "set(int) -> int")),
  /** What is known of decision variables before the search. */
  lowest: internal(call("lowest", "int -> int", "list(int) -> int")),
  highest: internal(call("highest", "int -> int", "list(int) -> int")),
  possible: internal(call("possible", "list(int) -> matrix(int, int)")),
  settled: internal(call("settled", "a -> bool")),
  unshared: internal(call("unshared", "list(int) -> bool")),
  /** A solver's own constraint, in a global's native form. */
  predicate: internal({}),
  /** During refinement, an entry of a helper variable: see refine/globals/helpers.ts. */
  helper: internal({}),
  /** Every value that may be on the list, at least once, and perhaps others. */
  candidates: internal({
    ...call("candidates", ...over("T(a) -> matrix(int, a)", "list", "members")),
    sees: "values",
  }),
  /** The union of two functions, once it is known that they agree. */
  merged: internal(call("merged", "function(a, b), function(a, b) -> function(a, b)")),
  /** The last components of the tuples that start with these keys, in ascending order. */
  rowOf: internal(
    call(
      "rowOf",
      "set(tuple(int, int)), int -> matrix(int, int)",
      "set(tuple(int, int, int)), int, int -> matrix(int, int)",
    ),
  ),
  /** `rowOf`, but undefined unless the key is in the last operand. */
  rowWithin: internal(call("rowWithin", "set(tuple(int, int)), int, set(int) -> matrix(int, int)")),
  /** The members in one fixed order. For a `ranked` partition, the most constrained come first. */
  urgentFirst: internal(call("urgentFirst", "set(a) -> matrix(int, a)")),
  /** By descending total of their weights in the list of pairs, and then ascending. */
  heaviestFirst: internal(
    call("heaviestFirst", "set(int), list(tuple(int, int)) -> matrix(int, int)"),
  ),
  /**
   * `leastWhere(f, x, keys, items, holds)` is the least `f((x, i))` among the items for which `holds[i]`.
   * Failing any, it is the greatest among all of them, or else 0. It is undefined unless `x` is in `keys`.
   */
  leastWhere: internal(
    call(
      "leastWhere",
      "function(tuple(int, int), int), int, set(int), set(int), matrix(int, bool) -> int",
    ),
  ),
  /** Each is the set of flags that is its first operand. Its rule lists the members in the order to search them. */
  byCost: internal(call("byCost", `set(int), ${AMOUNTS}, ${AMOUNTS} -> set(int)`)),
  byYield: internal(
    call("byYield", `set(int), ${AMOUNTS}, list(tuple(int, int, int)) -> set(int)`),
  ),
  byPrice: internal(
    call("byPrice", `set(int), ${AMOUNTS}, list(list(int)), ${AMOUNTS}, int -> set(int)`),
  ),
  byNearness: internal(
    call("byNearness", "set(int), list(list(int)), matrix(int, int), int -> set(int)"),
  ),
  /** The function that a permutation is on a set, with the points that it does not move. */
  imagesOn: internal(call("imagesOn", "permutation(a), set(a) -> function(a, a)")),
  /** The pairs of neighbouring entries. */
  steps: internal(
    call("steps", ...over("T -> mset(tuple(a, a))", "sequence(a)", "function(int, a)")),
  ),
} satisfies Record<string, OperatorFacts>;

export type Operator = keyof typeof TABLE;

/** Those that a specification may use. */
export type PublicOperator = {
  [O in Operator]: (typeof TABLE)[O] extends Internal ? never : O;
}[Operator];

/** These have at least two operands. */
export type BinaryOperator = Extract<
  Operator,
  | ("->" | "<->" | "\\/" | "/\\" | "=" | "!=" | "<" | "<=" | ">" | ">=" | ".<" | "in" | "union")
  | ("+" | "-" | "*" | "/" | "%" | "**" | "index" | ".." | "-->" | "annotated")
  | ("catchUndef" | "restrict")
>;

/** These may have no operand. Every other operator has at least one. */
export type LiteralOperator = Extract<Operator, CollectionKind | "tuple" | "record" | "variant">;

export const OPERATORS: Readonly<Record<Operator, OperatorFacts>> = TABLE;

/** Operators by the token that stands between their operands. */
export const INFIX = new Map<string, Operator>();
/** Operators by the word that stands before their bracketed operands. */
export const CALLS = new Map<string, Operator>();

for (const op of Object.keys(TABLE) as Operator[]) {
  const { precedence, spellings = [] } = OPERATORS[op];
  if (precedence) for (const word of [op, ...spellings]) INFIX.set(word, op);
  else for (const word of spellings) CALLS.set(word, op);
}

/** The spelling of a `toSet` that is written as a comprehension between braces. */
export const BRACES = "{…}";

/** Quantifier words, with the operator that each applies to its comprehension. */
export const QUANTIFIERS = new Map<string, Operator>([
  ["forAll", "and"],
  ["forall", "and"],
  ["exists", "or"],
  ["sum", "sum"],
  ["product", "product"],
  ["min", "min"],
  ["max", "max"],
]);
