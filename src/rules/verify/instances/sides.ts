/** The two sides of a rewrite, typed in one way, and their comparison on one row of operands. */
import { evaluate, holds, type Environment } from "../../../evaluate/evaluate.js";
import { equal, hasItems, sorted, sortedDistinct, type Value } from "../../../evaluate/values.js";
import type { Helper } from "../../../globals/helpers.js";
import { isOp, typeOf } from "../../../syntax/build.js";
import { showExpr } from "../../../syntax/print/printer.js";
import { visit } from "../../../syntax/traverse.js";
import type { Expr } from "../../../syntax/tree.js";
import { isCollectionKind } from "../../../syntax/types.js";
import type { TypedDerived } from "../../derived.js";
import type { Rewrite } from "../../rule-set.js";
import { assignDerived, derivedOf, helpersIn } from "../claims/derived.js";
import { OTHER_ANSWERS_NOTE } from "../freedom.js";
import { assignChecked } from "../globals/helpers.js";
import { fact, isEmpty, refute, type Tally } from "../outcome.js";
import type { Scope } from "../scope.js";
import { trimmed } from "./samples.js";
import type { Typing } from "./typings.js";

/** A pattern with types for which the guard can hold. */
export interface Match {
  readonly typing: Typing;
  readonly scope: Scope;
  readonly left: Expr;
  /** What the guard requires of the values. */
  readonly condition: Expr;
}

/** A value for `?self` and its parts. A general rule has just one, which sets nothing. */
export interface Setting {
  readonly self?: Value;
  readonly weight: number;
  enter(): void;
  describe(): string[];
}

export const NO_SETTING: Setting = { weight: 0, enter: () => undefined, describe: () => [] };

/** The engine lifts the undefinedness of these before any rule sees them. */
function viewsOf(left: Expr): Expr[] {
  const views: Expr[] = [];
  visit(left, (each) => {
    const { kind } = typeOf(each);
    const isView = each.kind === "op" && (kind === "matrix" || isCollectionKind(kind));
    if (isView && each !== left) views.push(each);
  });
  return views;
}

function agree(left: Expr, a: Value | undefined, b: Value | undefined): boolean {
  if (a === undefined || b === undefined) return a === b;
  if (!hasItems(a) || !hasItems(b)) return equal(a, b);
  if (isOp(left, "support")) return equal(sortedDistinct(a.items), sortedDistinct(b.items));
  const anyOrder = isOp(left, "members") || isOp(left, "distinct");
  return anyOrder ? equal(sorted(a.items), sorted(b.items)) : equal(a, b);
}

const repeatsAnItem = (value: Value): boolean =>
  hasItems(value) &&
  value.kind === "matrix" &&
  sortedDistinct(value.items).length < value.items.length;

const asSentence = (line: string): string =>
  line.replace(/^(the (?:left side.*,|right side)) =/, "$1 is");

export class Sides {
  private readonly names: readonly string[];
  private readonly views: readonly Expr[];
  private readonly hasLoops: boolean;
  private readonly derived: readonly TypedDerived[];
  private readonly helpers: readonly Helper[];

  constructor(
    readonly rule: Rewrite,
    readonly match: Match,
    /** The right side, and perhaps the same with the engine's other answers. */
    private readonly rights: readonly Expr[],
    private readonly environment: Environment,
  ) {
    this.names = [...match.typing.keys()];
    this.hasLoops = rule.data.shape !== undefined;
    this.views = this.hasLoops ? [] : viewsOf(match.left);
    this.derived = derivedOf(rule, match.scope);
    this.helpers = helpersIn(rule, match.scope);
  }

  /** Takes the row as the operands, and says whether the rule can fire on them. */
  applies(row: readonly Value[]): boolean {
    const { environment } = this;
    this.names.forEach((name, at) => environment.set(name, row[at]));
    // In Essence′ a list's items are its loops' values, so it has none twice.
    if (this.rule.isGlobal && row.some(repeatsAnItem)) return false;
    if (!holds(this.match.condition, environment)) return false;
    if (!this.views.every((view) => evaluate(view, environment) !== undefined)) return false;
    if (this.derived.length > 0)
      assignDerived(this.rule, this.derived, environment, () => this.describeOperands(row));
    for (const helper of this.helpers)
      assignChecked(helper, this.rule.into.file, environment, () => this.describeOperands(row));
    return true;
  }

  private describeOperands(row: readonly Value[]): string[] {
    return [...this.match.typing].map(([name, type], at) => fact(name, row[at], type));
  }

  /** The rule applies to the row, which counts as a case if there is a tally. */
  compare(row: readonly Value[], tally?: Tally): { expected?: Value; differing?: Expr } {
    const { environment, match } = this;
    const expected = evaluate(match.left, environment);
    const differing = this.rights.find(
      (right) => !agree(match.left, expected, evaluate(right, environment)),
    );
    if (tally) {
      const collections = [environment.get("?self"), ...row].filter(hasItems);
      const areEmpty = collections.length > 0 && collections.every(isEmpty);
      tally.cases++;
      if (expected === undefined || areEmpty) tally.trivial++;
    }
    return { expected, differing };
  }

  /** Refutes the rule if the sides differ. It returns more the further the row gets towards a true left side. */
  check(setting: Setting, drawn: readonly Value[], tally: Tally): number {
    if (!this.applies(drawn)) return 0;
    const { expected, differing } = this.compare(drawn, tally);
    if (!differing) return expected === undefined || expected === false ? 1 : 2;
    const stillDiffers = (row: readonly Value[]): boolean =>
      this.applies(row) && this.compare(row).differing === differing;
    const row = this.rule.isGlobal ? drawn : trimmed(drawn, stillDiffers);
    this.applies(row);
    return this.refute(this.describe(setting, row, differing));
  }

  describe(setting: Setting, row: readonly Value[], right: Expr): string[] {
    const { rule, environment } = this;
    const { scope, left } = this.match;
    const domains = [...scope.domains].filter((name) => !rule.owner?.domains.has(name));
    const sides = [
      fact(
        `the left side, ${showExpr(rule.pattern())},`,
        evaluate(left, environment),
        typeOf(left),
      ),
      fact("the right side", evaluate(right, environment), typeOf(left)),
    ];
    return [
      ...setting.describe(),
      ...domains.map((name) => `${name} = ${showExpr(scope.bindings.get(name)!)}`),
      ...this.describeOperands(row),
      ...this.derived.map(({ name, value }) => fact(name, environment.get(name), typeOf(value))),
      ...(right === this.rights[0] ? [] : [OTHER_ANSWERS_NOTE]),
      ...sides.map(asSentence),
    ];
  }

  refute(counterexample: readonly string[]): never {
    return refute(`the two sides of '${this.rule.name}' differ`, this.rule.span, counterexample);
  }
}
