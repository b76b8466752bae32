/**
 * For each statement of a model, the statement of the specification that it comes from. Both go by their
 * numbers, so neither text's layout matters, and constraints that a solver appends shift nothing.
 */
import type { Specification } from "../check/specification.js";
import { cached } from "../syntax/containers.js";
import { textOf, type Source, type Span } from "../syntax/diagnostic.js";
import type { Statement } from "../syntax/tree.js";
import { hashOfBlock } from "./blocks.js";
import { readManifest, type StoredOrigins } from "./manifest.js";

/** Some whole lines of a model, with the part of the specification that they come from. */
export interface Passage {
  readonly text: string;
  /** How many of the model's statements it holds, if any. */
  readonly statements?: number;
  readonly span?: Span;
  /** The variable that it is for, since `find a, b` has one span for both. */
  readonly owner?: string;
  /** Of constraints, what they state. */
  readonly subject?: string;
}

interface Index {
  /** Each statement's number, by its name and by where it or its name starts. */
  readonly numbers: ReadonlyMap<string | number, number>;
  readonly hash: string;
}

const indices = new WeakMap<Specification, Index>();

function indexOf(spec: Specification): Index {
  return cached(indices, spec, () => {
    const numbers = new Map<string | number, number>();
    for (const [at, statement] of spec.statements.entries()) {
      const names = "name" in statement ? [statement.name, statement.nameSpan.start] : [];
      for (const key of [statement.span.start, ...names])
        if (!numbers.has(key)) numbers.set(key, at);
    }
    return {
      numbers,
      hash: hashOfBlock(spec.statements.map(({ span }) => textOf(span)).join(";")),
    };
  });
}

/** The manifest is a comment, so a model has the same hash with it as without. */
const hashOfBoth = (spec: Specification, model: string): string =>
  hashOfBlock(`${indexOf(spec).hash};${model}`);

export function storeOrigins(spec: Specification, passages: readonly Passage[]): StoredOrigins {
  const { numbers } = indexOf(spec);
  const statements = passages.flatMap(({ statements: count = 0, span, owner = "" }) => {
    const bySpan = span?.source === spec.source ? numbers.get(span.start) : undefined;
    return Array.from({ length: count }, () => numbers.get(owner) ?? bySpan ?? null);
  });
  return { hash: hashOfBoth(spec, passages.map(({ text }) => text).join("")), statements };
}

/** Empty if the manifest has no origins, or if the model or the specification has been edited since. */
export function readOrigins(spec: Specification, model: Source): (Statement | undefined)[] {
  const { origins } = readManifest(model);
  if (origins?.hash !== hashOfBoth(spec, model.text) || !Array.isArray(origins.statements))
    return [];
  return origins.statements.map((at) => (typeof at === "number" ? spec.statements[at] : undefined));
}
