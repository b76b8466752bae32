/** Types an operator's application from the signatures in the operator table. */
import { cached, zip } from "../syntax/containers.js";
import { OPERATORS, type Operator } from "../syntax/operators.js";
import {
  ANY,
  INT,
  itemType,
  memberType,
  showType,
  unify,
  type CompoundType,
  type Type,
} from "../syntax/types.js";

/** A type as a signature writes it. A head of one letter is a variable. */
export interface Term {
  readonly head: string;
  readonly args: readonly Term[];
}

interface Signature {
  readonly operands: readonly Term[];
  readonly result: Term;
}

function parseSignature(text: string): Signature {
  const tokens = text.match(/\w+|[()]/g)!.reverse();
  const terms = (): Term[] => {
    const list: Term[] = [];
    for (let head; (head = tokens.pop()) && head !== ")";) {
      list.push({ head, args: tokens.at(-1) === "(" ? (tokens.pop(), terms()) : [] });
    }
    return list;
  };
  const operands = terms();
  return { result: operands.pop()!, operands };
}

const parsed = new Map<Operator, Signature[]>();

export function signaturesOf(op: Operator): Signature[] {
  let signatures = parsed.get(op);
  if (!signatures) parsed.set(op, (signatures = (OPERATORS[op].types ?? []).map(parseSignature)));
  return signatures;
}

/** Tuples of ordered types are ordered too, lexicographically. */
export const isOrdered = (type: Type): boolean =>
  type.kind === "tuple"
    ? type.items.every(isOrdered)
    : !("items" in type) && type.kind !== "unnamed";

function fits({ head, args }: Term, type: Type, variables: Map<string, Type>): boolean {
  if (head.length === 1) {
    const unified = unify(variables.get(head) ?? ANY, type);
    if (unified) variables.set(head, unified);
    if (unified && head === "n") return unified.kind === "int" || unified.kind === "any";
    return unified !== undefined && (head !== "o" || isOrdered(unified));
  }
  if (type.kind === "any") return true;
  if (head === "list" || head === "entries" || head === "members") {
    const member = (type.kind === "matrix") === (head !== "members") && memberType(type);
    return Boolean(member && fits(args[0]!, member, variables));
  }
  if (type.kind !== head || ("items" in type && type.items.length !== args.length)) return false;
  return args.every((arg, at) => fits(arg, itemType(type, at), variables));
}

function instantiate({ head, args }: Term, variables: ReadonlyMap<string, Type>): Type {
  if (head === "n") return unify(variables.get(head) ?? ANY, INT) ?? INT;
  if (head.length === 1) return variables.get(head) ?? ANY;
  if (head === "int" || head === "bool") return { kind: head };
  const items = args.map((arg) => instantiate(arg, variables));
  return { kind: head as CompoundType["kind"], items };
}

const terms = new Map<string, Term>();

export const termOf = (text: string): Term =>
  cached(terms, text, () => parseSignature(text).result);

export function fitsAll(wanted: readonly Term[], operands: readonly Type[]): boolean {
  const variables = new Map<string, Type>();
  const fitting = ([term, type]: [Term, Type]): boolean => fits(term, type, variables);
  return wanted.length === operands.length && zip(wanted, operands).every(fitting);
}

export function resultType(op: Operator, operands: readonly Type[]): Type | undefined {
  const flat = OPERATORS[op].groups === "flat";
  for (const signature of signaturesOf(op)) {
    if (!flat && signature.operands.length !== operands.length) continue;
    const variables = new Map<string, Type>();
    if (operands.every((type, at) => fits(signature.operands[flat ? 0 : at]!, type, variables))) {
      return instantiate(signature.result, variables);
    }
  }
  return undefined;
}

const PHRASES: Readonly<Record<string, string>> = {
  a: "T",
  b: "U",
  i: "I",
  n: "int",
  o: "ordered T",
};

export function showTerm({ head, args }: Term): string {
  const [first, second] = args.map(showTerm);
  if (head === "function") return `function ${first} --> ${second}`;
  if (head === "matrix") return `matrix of ${second}`;
  if (head === "tuple") return `(${first}, ${second})`;
  if (head === "entries") return `matrix of ${first}`;
  const word = head === "list" ? "matrix" : head === "members" ? "collection" : head;
  return first ? `${word} of ${first}` : (PHRASES[head] ?? (head[1] ? head : head.toUpperCase()));
}

/** Why the operands fit no signature, and what would. */
export function mismatch(op: Operator, word: string, operands: readonly Type[]): [string, string] {
  const given = [...new Set(operands)].slice(0, 4).map(showType).join(" and ");
  const wanted = signaturesOf(op).map((each) => `(${each.operands.map(showTerm).join(", ")})`);
  const unnamed = operands.find((type) => type.kind === "unnamed");
  const hint =
    unnamed && wanted[0]?.includes("ordered")
      ? `the members of the unnamed type ${showType(unnamed)} have no order`
      : wanted[0] === "(ordered T, ordered T)" && operands.every((type) => "items" in type)
        ? "'.<' orders values of any type, and '<lex' orders lists"
        : `it takes ${wanted.join(" or ")}`;
  return [`'${word}' cannot be applied to ${given || "nothing"}`, hint];
}
