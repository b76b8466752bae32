/** Random well-typed expressions. Each is bracketed, so that it can be any operand. */
import { binders, quantified } from "./binders.js";
import { predicate } from "./predicates.js";
import { deeper, type Scope, type Term } from "./scope.js";
import { INT, isOrdered, list, memberOf, setOf, type Shape } from "./shapes.js";
import { stepsFrom, type Step } from "./steps.js";

const canBind = ({ depth, fan }: Scope): boolean => depth > 0 && fan <= 16;

/** Applies random operators to `start` until the shape fits. Nothing is written before then. */
function walk(start: Term, scope: Scope, fits: (shape: Shape) => boolean): Term | undefined {
  const { random, depth } = scope;
  const path: Step[] = [];
  let { shape } = start;
  while (!fits(shape) || (depth > path.length && random.chance(0.4))) {
    if (depth < 0 || path.length > Math.min(depth + 1, 3)) return undefined;
    path.push(random.weighted(stepsFrom(shape)));
    shape = path.at(-1)!.shape;
  }
  const inner = { ...scope, depth: depth - Math.max(1, path.length) };
  return { shape, text: path.reduce((text, step) => step.write(text, inner), start.text) };
}

function comprehension(scope: Scope): Term {
  const bound = binders(deeper(scope), false);
  const { text, shape } = subject(bound.scope)!;
  const index = scope.random.chance(0.05) ? "; int(0..)" : "";
  return { text: `[${text} | ${bound.text}${index}]`, shape: list(shape, 3) };
}

/** An expression of any shape that fits, built on a name in scope. */
export function subject(scope: Scope, fits = (_: Shape) => true, tries = 8): Term | undefined {
  const { random, variables, named } = scope;
  const names = variables.map((each) => [each.weight, each] as const);
  for (let attempt = 0; ; attempt++) {
    const start = random.run<Term>(
      [names.length > 0 && 20, () => random.weighted(names)],
      [attempt === 0 && canBind(scope) && 3, () => comprehension(scope)],
      [named.length > 0 && 0.3, () => domainAsSet(random.pick(named))],
      [0.1, () => ({ text: constant(INT, scope), shape: INT })],
    );
    const found = walk(start, scope, fits) ?? (fits(start.shape) ? start : undefined);
    if (found || attempt >= tries) return found;
  }
}

const domainAsSet = (shape: Shape): Term => ({ text: `\`${shape.text}\``, shape: setOf(shape) });

/** An expression of the shape's type, whose value is likely to lie in the shape's domain. */
export function expression(shape: Shape, scope: Scope): string {
  const { random, depth } = scope;
  if (shape.kind === "bool" && depth > 0 && random.chance(0.7)) return predicate(scope);
  const built = () => (depth > 0 ? construct(shape, deeper(scope)) : constant(shape, scope));
  const derived = () => subject(scope, ({ key }) => key === shape.key)?.text ?? built();
  const inner = (scope: Scope) => expression(shape, scope);
  const fold = (word: string) => quantified([word, word], deeper(scope), inner);
  const binds = canBind(scope);
  return random.run(
    [shape.kind === "unnamed" ? 100 : 6, derived],
    [2, () => constant(shape, scope)],
    [shape.items.length > 0 && 2, built],
    [binds && shape.kind === "int" && 2, () => fold(random.pick(["sum", "sum", "sum", "product"]))],
    [binds && isOrdered(shape) && 0.7, () => fold(random.pick(["min", "max"]))],
  );
}

function constant(shape: Shape, scope: Scope): string {
  const { random } = scope;
  if (shape.kind === "int" && (shape.literals.length === 0 || random.chance(0.1))) {
    return String(random.between(-1, 3));
  }
  if (shape.literals.length > 0) return random.pick(shape.literals);
  // The members of unnamed types and given enums have no names in a specification.
  if (shape.items.length === 0) return `[c | c : ${shape.text}][${random.pick([1, 1, 2])}]`;
  const value = random.chance(0.7) ? scope.sample(shape) : undefined;
  if (!value) return construct(shape, { ...scope, depth: -1 });
  return /\(\)|\{\}|\[[;\]]|variant/.test(value) ? annotated(value, shape, scope) : value;
}

const annotated = (text: string, shape: Shape, { random }: Scope): string =>
  random.chance(0.2) ? text : `(${text} : \`${shape.text}\`)`;

/** A value constructor over random operands. */
function construct(shape: Shape, scope: Scope): string {
  const { random } = scope;
  const { kind, items, fields } = shape;
  const [first, second] = items as [Shape, Shape];
  const of = (item: Shape) => expression(item, scope);
  const some = (open: string, make: () => string, close = ")") => {
    const members = random.several(random.chance(0.2) ? 0 : 1, random.chance(0.2) ? 3 : 2, make);
    const text = open + members.join(", ") + close;
    return members.length > 0 ? text : annotated(text, shape, scope);
  };
  const listed = /set|matrix/.test(kind) && (kind !== "matrix" || first.kind === "int");
  if (listed && canBind(scope) && random.chance(0.4)) {
    const word = kind === "matrix" ? "" : kind === "set" ? "toSet" : "toMSet";
    return quantified([undefined, word], scope, (inner) => expression(memberOf(shape)!, inner));
  }
  switch (kind) {
    case "tuple":
      return `${second ? "" : "tuple"}(${items.map(of).join(", ")})`;
    case "record":
      return `record {${items.map((item, at) => `${fields![at]} = ${of(item)}`).join(", ")}}`;
    case "variant": {
      const at = random.between(0, items.length - 1);
      return annotated(`variant {${fields![at]} = ${of(items[at]!)}}`, shape, scope);
    }
    case "matrix": {
      if (first.kind === "int" && random.chance(0.3)) return some("[", () => of(second), "]");
      const entries = random.several(first.count, first.count, () => of(second));
      if (entries.length > 0 && /^\w+(?:\(|$)/.test(first.text)) {
        return `[${entries.join(", ")}; ${first.text}]`;
      }
      return annotated("[]", shape, scope);
    }
    case "set":
      return some("{", () => of(first), "}");
    case "function":
      return some("function(", () => `${of(first)} --> ${of(second)}`);
    case "partition":
      return some("partition(", () => of(setOf(first, 2)));
    case "permutation":
      return `permutation((${random.several(2, 3, () => of(first)).join(", ")}))`;
    case "mset":
    case "sequence":
    case "relation":
      return some(`${kind}(`, () => of(first));
    default:
      return constant(shape, scope);
  }
}
