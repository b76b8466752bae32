/**
 * One tree for Essence, Essence′ and rule patterns. The parser builds it as written; the checker
 * returns it in core form (see check/expressions.ts) with a type on every node.
 */
import type { NonEmpty } from "./containers.js";
import type { Source, Span } from "./diagnostic.js";
import type { Global } from "./globals.js";
import type { BinaryOperator, LiteralOperator, Operator } from "./operators.js";
import type { CollectionKind, Type } from "./types.js";

/** An exact integer: a number whenever that is safe, so that `===` compares them. */
export type Int = number | bigint;

/** "prime" is Essence′; "rule" is Essence with metavariables and the rule operators. */
export type Dialect = "1.2" | "1.3" | "prime" | "rule";

interface Node {
  readonly span?: Span;
  readonly type?: Type;
  readonly provenance?: Provenance;
}

/** During refinement, the place in a collection's listing that a member came from. */
export interface Provenance {
  readonly source: Expr;
  /** Different places hold different members. */
  readonly position: readonly Expr[];
  readonly ascending: boolean;
}

export interface IntLiteral extends Node {
  readonly kind: "int";
  readonly value: Int;
  /** The enum member that this number stands for. */
  readonly label?: string;
  /** As written in `2:a`. In core form only the type has it. */
  readonly tag?: string;
}

export interface BoolLiteral extends Node {
  readonly kind: "bool";
  readonly value: boolean;
}

export interface Name extends Node {
  readonly kind: "name";
  readonly name: string;
  /** Set on checked names whose value depends on the solution. */
  readonly decision?: boolean;
  /** Counts the names that `freshVariable` has made. A name's domain mentions only earlier ones. */
  readonly serial?: number;
}

export interface Operation extends Node {
  readonly kind: "op";
  readonly op: Operator;
  readonly args: readonly Expr[];
  /** The word written for a call, which a declaration of the same name takes over. */
  readonly spelling?: string;
  /** Set on a sum that the prover has put in its normal form. */
  readonly isMonomial?: true;
  /** Field names, for records and variants. The name of a global or a predicate. */
  readonly fields?: readonly string[];
  /** Set where the operator is "global". */
  readonly global?: Global;
}

/** An operation in a checked tree, where its operator settles how many operands it has at least. */
export type Applied<O extends Operator> = Operation & {
  readonly op: O;
  readonly args: O extends BinaryOperator
    ? readonly [Expr, Expr, ...Expr[]]
    : O extends LiteralOperator
      ? readonly Expr[]
      : NonEmpty<Expr>;
};

export interface MatrixLiteral extends Node {
  readonly kind: "matrix";
  readonly items: readonly Expr[];
  /** Absent: indexed from 1. */
  readonly index?: Domain;
  /** The paper's `[a, b; first]`. Never in core form. */
  readonly first?: Expr;
}

export interface Comprehension extends Node {
  readonly kind: "comprehension";
  readonly qualifiers: readonly Qualifier[];
  readonly body: Expr;
  /** Absent: indexed from 1. */
  readonly index?: Domain;
  /** Set where this is the operand of a quantifier, as in `forAll i : D . body`. */
  readonly quantified?: boolean;
}

/** The set of a domain's values. */
export interface DomainExpr extends Node {
  readonly kind: "domain";
  readonly domain: Domain;
}

/** An abstract value during refinement: a representation, its metavariables, and its parts. */
export interface Refined extends Node {
  readonly kind: "refined";
  readonly representation: string;
  /** The variable that it came from, for messages. */
  readonly origin: string;
  readonly domain: CollectionDomain;
  readonly names: readonly string[];
  readonly args: readonly Expr[];
  /** The representations at this level and below. Equal shapes and domains have like parts. */
  readonly shape: string;
  /** Each value has exactly one encoding. */
  readonly unique: boolean;
  /** Comparing encodings gives the language's own order of values. */
  readonly ordered: boolean;
  /** Like `unique`, but its own unused slots may hold anything. */
  readonly arranged?: boolean;
  /** Its members' encodings cannot be compared, so in its rules `before` is the language's order. */
  readonly ordersByValue?: boolean;
}

export type Expr =
  | IntLiteral
  | BoolLiteral
  | Name
  | Operation
  | MatrixLiteral
  | Comprehension
  | DomainExpr
  | Refined;

/** A name, or a tuple, matrix or set of patterns. In core form only names and tuples remain. */
export type Pattern = Expr;

/** `a, b : D`, `x <- S`, `s : D subsetEq S` as written. Never in core form. */
export interface Binder {
  readonly kind: "binder";
  readonly patterns: readonly Pattern[];
  readonly domain?: Domain;
  readonly relation?: "<-" | "in" | "subset" | "subsetEq";
  readonly source?: Expr;
}

export type Qualifier =
  | Binder
  | { readonly kind: "over"; readonly pattern: Pattern; readonly domain: Domain }
  | { readonly kind: "from"; readonly pattern: Pattern; readonly source: Expr }
  | { readonly kind: "let"; readonly pattern: Pattern; readonly value: Expr }
  | {
      readonly kind: "if";
      readonly test: Expr;
      /** The checker wrote it, to put two members of a set pattern such as `{a, b}` in order. */
      readonly ordersPattern?: boolean;
      /** Any other order of the two would serve as well. */
      readonly anyOrder?: boolean;
    };

export type Range =
  | { readonly kind: "single"; readonly value: Expr }
  | { readonly kind: "interval"; readonly low?: Expr; readonly high?: Expr }
  /** Every member of a set or entry of a matrix. The parser reads it as "single". */
  | { readonly kind: "members"; readonly value: Expr };

export interface Attribute {
  readonly name: string;
  readonly value?: Expr;
  readonly span?: Span;
}

/** In core form also the domain of an enum or unnamed type, whose members are 1, 2, …. */
export interface IntDomain extends Node {
  readonly kind: "int";
  /** Absent: every integer. */
  readonly ranges?: readonly Range[];
  /** The declared name of exactly this domain. */
  readonly alias?: string;
  /** In a model, the names of the enum members that 1, 2, … stand for. */
  readonly members?: readonly string[];
  /** As written in `int:a(1..3)`. In core form only the type has it. */
  readonly tag?: string;
  /** The domain of a variant's field that was written without one. Never in core form. */
  readonly unwritten?: boolean;
}

export interface MatrixDomain extends Node {
  readonly kind: "matrix";
  /** Index and entry. Several dimensions are nested matrices. */
  readonly items: readonly [Domain, Domain];
  /** The index domain only limits the index values, and does not fix them. */
  readonly indefinite?: boolean;
}

export interface ProductDomain extends Node {
  readonly kind: "tuple" | "record" | "variant";
  readonly items: readonly Domain[];
  /** Sorted in core form. */
  readonly fields?: readonly string[];
}

export interface CollectionDomain extends Node {
  readonly kind: CollectionKind;
  readonly attributes: readonly Attribute[];
  /** Argument and result for a function, one tuple for a relation, else the element. */
  readonly items: NonEmpty<Domain>;
}

export type Domain =
  | IntDomain
  | MatrixDomain
  | ProductDomain
  | CollectionDomain
  | (Node & { readonly kind: "bool" | "any" })
  // The last two are never in core form.
  | (Node & { readonly kind: "named"; readonly name: string; readonly ranges?: readonly Range[] })
  | (Node & {
      readonly kind: "combined";
      readonly op: "union" | "intersect" | "-";
      readonly items: readonly [Domain, Domain];
    });

interface Declared {
  readonly name: string;
  readonly nameSpan: Span;
}

/** One declaration or constraint: `find a, b : D` is two statements that share a domain. */
export type Statement = { readonly span: Span } & (
  | (Declared & {
      readonly kind: "given" | "find" | "domain";
      readonly domain: Domain;
      /** Written `findAux`: some value has to exist, but it is no part of a solution. */
      readonly auxiliary?: boolean;
    })
  | (Declared & { readonly kind: "letting"; readonly value: Expr; readonly domain?: Domain })
  /** Without members it is `given E new type enum`. */
  | (Declared & { readonly kind: "enum"; readonly members?: readonly Name[] })
  | (Declared & { readonly kind: "unnamed"; readonly size: Expr })
  | { readonly kind: "where" | "constraint" | "minimising" | "maximising"; readonly value: Expr }
  | { readonly kind: "branching"; readonly items: readonly Expr[] }
  | { readonly kind: "heuristic"; readonly heuristic: string }
);

export interface Program {
  readonly source: Source;
  readonly dialect: Dialect;
  /** The `language` line, if there is one. */
  readonly header?: Span;
  readonly statements: readonly Statement[];
  readonly comments: readonly Span[];
}
