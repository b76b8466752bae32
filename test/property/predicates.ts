/** Random Boolean expressions. */
import { attributeWords, needsDomain, takesValue } from "../../src/syntax/attributes.js";
import type { CollectionKind } from "../../src/syntax/types.js";
import { quantified } from "./binders.js";
import { expression, subject } from "./expressions.js";
import type { Weighted } from "./random.js";
import { deeper, type Scope, type Term } from "./scope.js";
import {
  collection,
  INT,
  isBag,
  isCollection,
  isOrdered,
  isScalar,
  list,
  memberOf,
  POSITION,
  setOf,
  type Shape,
} from "./shapes.js";

const QUANTIFIERS: Weighted<readonly [string | undefined, string]> = [
  [5, ["forAll", "and"]],
  [5, ["exists", "or"]],
  [1, [undefined, "xor"]],
];

export function predicate(scope: Scope): string {
  const { random, depth, fan } = scope;
  const inner = deeper(scope);
  const binds = depth > 0 && fan <= 16;
  const connective = () => random.pick(["/\\", "\\/", "->", "<->", "xor"]);
  const fold = (word: string) => quantified([word, word], inner, (s) => expression(INT, s));
  const compared = (text: string) =>
    `(${text} ${random.pick(["=", "!=", "<", ">="])} ${expression(INT, deeper(inner))})`;
  return random.run(
    [10, () => about(subject(scope)!, inner)],
    [depth > 0 && 1.5, () => `(!${predicate({ ...scope, depth: depth - 0.5 })})`],
    [depth > 0 && 1.5, () => `(${predicate(inner)} ${connective()} ${predicate(inner)})`],
    [binds && 4, () => quantified(random.weighted(QUANTIFIERS), inner, predicate)],
    [
      binds && 2.5,
      () => compared(fold(random.pick(["sum", "sum", "sum", "product", "min", "max"]))),
    ],
  );
}

type Choices = Weighted<() => string>;

/** A test on the term. */
function about(term: Term, scope: Scope): string {
  const { random } = scope;
  const { text, shape } = term;
  const of = (other: Shape) => expression(other, scope);
  const infix =
    (other: Shape, ...words: string[]) =>
    () => {
      const [word, operand] = [random.pick(words), of(other)];
      return random.chance(0.6) ? `(${text} ${word} ${operand})` : `(${operand} ${word} ${text})`;
    };
  const member = memberOf(shape);
  const { kind, items } = shape;
  const first = items[0]!;
  const call = (word: string, ...args: string[]) => `${word}(${args.join(", ")})`;
  const relational: Choices = [
    [5, infix(shape, "=", "!=")],
    [isOrdered(shape) && 5, infix(shape, "<", "<=", ">", ">=")],
    [!isScalar(shape) && 0.5, infix(shape, ".<", ".<=", "~<", "~<=", ".>", ".>=", "~>", "~>=")],
    [kind === "tuple" && 2, infix(shape, "<lex", "<=lex", ">lex", ">=lex")],
    [kind === "bool" && 10, () => text],
    [1, () => `(${text} in ${of(setOf(shape, 2))})`],
    [0.4, () => `(${text} in \`${shape.text}\`)`],
    [member !== undefined && 3, () => `(${of(member!)} in ${text})`],
    [isBag(shape) && 4, infix(shape, "subset", "subsetEq", "supset", "supsetEq")],
    [kind === "sequence" && 4, infix(shape, "subsequence", "substring")],
    [kind === "sequence" && 0.5, () => `(${text} = ${of(list(first))})`],
    [kind === "relation" && 4, () => call(text, ...first.items.map(of))],
    [kind === "variant" && 4, () => call("active", text, random.pick(shape.fields!))],
    [
      kind === "function" && 1,
      () => call("inverse", text, of(collection(kind as "function", items.toReversed()))),
    ],
    [kind === "permutation" && 2, () => call("inverse", text, of(shape))],
    [
      kind === "partition" && 4,
      () => call(random.pick(["together", "apart"]), of(setOf(first, 2)), text),
    ],
    [
      kind === "partition" && 2,
      () => call(random.pick(["together", "apart"]), of(first), of(first), text),
    ],
    [isCollection(shape) && 1, () => attributeTest(term, scope)],
    [kind === "mset" && 0.5, () => call("allDiff", text)],
  ];
  return random.run(...relational, ...(kind === "matrix" ? globals(term, of, scope) : []));
}

function attributeTest({ text, shape }: Term, scope: Scope): string {
  const words = attributeWords(shape.kind as CollectionKind);
  const pair = shape.items[0]!.items;
  const square = pair.length === 2 && pair[0]!.text === pair[1]!.text;
  const usable = shape.kind === "relation" && !square ? words.filter(takesValue) : words;
  const word = scope.random.pick(usable.filter((each) => /^\w+$/.test(text) || !needsDomain(each)));
  return `${word}(${text}${takesValue(word) ? `, ${expression(POSITION, scope)}` : ""})`;
}

function globals({ text, shape }: Term, of: (shape: Shape) => string, { random }: Scope): Choices {
  const entry = shape.items[1]!;
  const [values, counts] = [list(entry), list(INT)];
  const lex = () => random.pick(["<lex", "<=lex", ">lex", ">=lex"]);
  return [
    [3, () => `allDiff(${text})`],
    [1, () => `alldifferent_except(${text}, ${of(entry)})`],
    [isOrdered(entry) && 2, () => `(${text} ${lex()} ${of(random.pick([shape, values]))})`],
    [isOrdered(entry) && 1, () => `(${of(values)} ${lex()} ${text})`],
    [0.7, () => `gcc(${text}, ${of(values)}, ${of(counts)})`],
    [1.4, () => `${random.pick(["atleast", "atmost"])}(${text}, ${of(counts)}, ${of(values)})`],
    [shape.items[0]!.key === entry.key && 3, () => `circuit(${text})`],
    [entry.key === "int" && 1.5, () => `disjunctive(${text}, ${of(random.pick([shape, counts]))})`],
    [
      entry.key === "int" && 1.5,
      () => `cumulative(${text}, ${of(shape)}, ${of(shape)}, ${of(INT)})`,
    ],
    [shape.items[0]!.key === entry.key && 1, () => `subcircuit(${text})`],
    [shape.items[0]!.key === entry.key && 1, () => `routes(${text}, ${of(INT)})`],
    [1, () => `(nvalue(${text}) = ${of(INT)})`],
    [0.7, () => `valuePrecede(${text}, ${of(values)})`],
    [
      entry.key === "int" && 1,
      () => `regular(${text}, ${of(list(counts))}, ${of(INT)}, ${of(counts)})`,
    ],
    [entry.key === "int" && 0.5, () => `binPacking(${text}, ${of(shape)}, ${of(counts)})`],
    [entry.key === "int" && 0.5, () => `diffn(${text}, ${of(shape)}, ${of(shape)}, ${of(shape)})`],
    [entry.key === "int" && 0.5, () => `tableshort(${text}, ${of(list(list(list(POSITION))))})`],
    [
      shape.items[0]!.key === entry.key && isScalar(entry) && 1,
      () => `inverse(${text}, ${of(shape)})`,
    ],
    [1, () => `table(${text}, ${of(list(shape))})`],
  ];
}
