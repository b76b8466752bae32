/** The `when:` of a rule: tests on its metavariables, joined by `!`, `/\` and `\/`. */
import { enumeratesItems } from "../algebra/lists.js";
import { endsOfInterval } from "../algebra/ranges.js";
import { isFinite, isIndexable } from "../check/finiteness.js";
import { attributeOf, isCollectionDomain, typeOf } from "../syntax/build.js";
import { mapEach } from "../syntax/containers.js";
import { didYouMean, fail } from "../syntax/diagnostic.js";
import { visit } from "../syntax/traverse.js";
import type { Domain, Expr } from "../syntax/tree.js";
import { isCollectionKind, isScalar, itemType, type Type } from "../syntax/types.js";
import type { Bindings } from "./templates.js";

/** What only the refiner can tell about the operands. */
export interface Situation {
  readonly bindings: Bindings;
  /** The metavariables that stand for domains, so that `isInt(?T)` speaks of the members. */
  readonly domains: ReadonlySet<string>;
  /** Whether the written condition is true whatever the parameters and variables are. */
  provably(condition: Expr): boolean;
  isStatic(operand: Expr): boolean;
  isConstant(operand: Expr): boolean;
  /** Absent where nothing is known of how the operands are encoded. */
  isAscending?(operand: Expr): boolean;
  /** An estimate of the number of values of a domain that can index a matrix. Likewise absent. */
  sizeOf?(domain: Domain): number;
  /** The domain that these collections' listings fill, if there is one. Likewise absent. */
  universeOf?(operands: readonly Expr[], flagged: boolean): Domain | undefined;
}

const TYPE_TESTS: Readonly<Record<string, (type: Type) => boolean>> = {
  ...Object.fromEntries(
    ["Int", "Bool", "Enum", "Tuple", "Variant", "Matrix", "Set", "MSet", "Function"]
      .concat("Relation", "Sequence", "Partition", "Permutation")
      .map((kind) => [`is${kind}`, (type: Type) => type.kind === kind.toLowerCase()]),
  ),
  isScalar,
  isCollection: (type) => isCollectionKind(type.kind),
};

const OTHER_TESTS = ["finite", "indexable", "interval", "has", "represented", "symmetryBroken"];

/**
 * docs/rules.md has the others. These four only pick where a rule pays:
 * - `enumerated(?list)`: its items are made of its loop variables, and only its conditions depend on the solution.
 * - `dense(?a, ?b)`: one domain holds every member, and the listings already run through it or have a slot for
 *   each of its values. A union stands for both operands, and an intersection or difference for its first.
 * - `flagged(?a, ?b)`: the same, and each is listed by a loop over its possible members.
 * - `fewer(?B, ?A)`: both domains are indexable, and the first is estimated to have fewer values.
 */
export const GUARD_TESTS: readonly string[] = [
  ...Object.keys(TYPE_TESTS),
  ...OTHER_TESTS,
  ...["static", "constant", "enumerated", "dense", "flagged", "fewer", "ascending", "provably"],
];

export function guardHolds(guard: Expr | undefined, situation: Situation): boolean {
  if (!guard) return true;
  if (guard.kind === "bool") return guard.value;
  const [head, subject, detail] = guard.kind === "op" ? guard.args : [];
  if (guard.kind === "op") {
    if (guard.op === "!") return !guardHolds(head, situation);
    if (guard.op === "/\\") return guard.args.every((arg) => guardHolds(arg, situation));
    if (guard.op === "\\/") return guard.args.some((arg) => guardHolds(arg, situation));
  }
  const test =
    guard.kind === "op" && guard.op === "apply" && head?.kind === "name" ? head.name : "";
  if (!subject || !GUARD_TESTS.includes(test)) {
    const hint = didYouMean(test, GUARD_TESTS) ?? `the tests are ${GUARD_TESTS.join(", ")}`;
    return fail("this is not a test that 'when' knows", guard.span, hint);
  }
  const bound = (written: Expr): Expr =>
    (written.kind === "name" && situation.bindings.get(written.name)) ||
    fail("expected a metavariable that the pattern binds", written.span);
  if (test === "provably") return situation.provably(subject);
  if (test === "static" || test === "constant") {
    const operands: Expr[] = [];
    visit(subject, (each) => each.kind === "name" && operands.push(bound(each)));
    return operands.every((each) =>
      test === "static" ? situation.isStatic(each) : situation.isConstant(each),
    );
  }
  if (test === "fewer") {
    if (!detail) fail("'fewer' takes two domains", guard.span);
    const [few, many] = mapEach([subject, detail], (each) => {
      const operand = bound(each);
      const isCounted = operand.kind === "domain" && isIndexable(operand.domain);
      return isCounted ? situation.sizeOf?.(operand.domain) : undefined;
    });
    return few !== undefined && many !== undefined && few < many;
  }
  if (guard.kind === "op" && (test === "dense" || test === "flagged")) {
    const operands = guard.args.slice(1).map(bound);
    return situation.universeOf?.(operands, test === "flagged") !== undefined;
  }
  const operand = bound(subject);
  const word = detail?.kind === "name" ? detail.name : undefined;
  const domain: Domain | undefined = "domain" in operand ? operand.domain : undefined;
  switch (test) {
    case "finite":
      return domain !== undefined && isFinite(domain);
    case "indexable":
      return domain !== undefined && isIndexable(domain);
    case "interval":
      return domain !== undefined && endsOfInterval(domain) !== undefined;
    case "enumerated":
      return enumeratesItems(operand);
    case "ascending":
      return situation.isAscending?.(operand) ?? false;
    case "has":
      if (!word) fail("'has' takes a collection and an attribute's name", guard.span);
      return (
        domain !== undefined &&
        isCollectionDomain(domain) &&
        attributeOf(domain, word) !== undefined
      );
    case "represented":
      return operand.kind === "refined" && (!word || operand.representation === word);
    case "symmetryBroken":
      return operand.kind === "refined" && operand.unique;
    default: {
      const ofMembers = subject.kind === "name" && situation.domains.has(subject.name);
      return TYPE_TESTS[test]!(ofMembers ? itemType(typeOf(operand), 0) : typeOf(operand));
    }
  }
}
