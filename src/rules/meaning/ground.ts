/** Formulas without quantifiers, whose literals bound linear sums, and a search that refutes them. */
import { canonical } from "../../algebra/canonical.js";
import type { Expr } from "../../syntax/tree.js";
import {
  areContradictory,
  connected,
  opposite,
  sortedTerms,
  tightened,
  type Sum,
} from "./inequalities.js";
import { spend, type Setting } from "./setting.js";

/** That a sum is at most 0. Its terms, up to their sign, are `form`, which then lies between the limits. */
interface Literal {
  readonly kind: "literal";
  readonly sum: Sum;
  readonly form: string;
  readonly low: number;
  readonly high: number;
}

export type Ground = Literal | { readonly kind: "all" | "any"; readonly items: readonly Ground[] };

export const HOLDS: Ground = { kind: "all", items: [] };
export const FAILS: Ground = { kind: "any", items: [] };

export function junction(kind: "all" | "any", operands: readonly Ground[]): Ground {
  const items = operands.flatMap((each) => (each.kind === kind ? each.items : [each]));
  const decisive = items.find((each) => each.kind !== "literal" && each.items.length === 0);
  return decisive ?? (items.length === 1 && items[0] ? items[0] : { kind, items });
}

export const isRefuted = (ground: Ground): boolean =>
  ground.kind === "any" && ground.items.length === 0;

export function literal(loose: Sum): Ground {
  const sum = tightened(loose);
  const terms = sortedTerms(sum);
  if (!terms[0]) return sum.constant <= 0 ? HOLDS : FAILS;
  const sign = Math.sign(terms[0].factor);
  const form = terms.map(({ atom, factor }) => `${sign * factor} ${canonical(atom)}`).join();
  return sign > 0
    ? { kind: "literal", sum, form, low: -Infinity, high: -sum.constant }
    : { kind: "literal", sum, form, low: sum.constant, high: Infinity };
}

type Limits = Map<string, { readonly low: number; readonly high: number }>;

const UNLIMITED = { low: -Infinity, high: Infinity };

function decided(ground: Ground, decide: (literal: Literal) => boolean | undefined): Ground {
  if (ground.kind !== "literal")
    return junction(
      ground.kind,
      ground.items.map((each) => decided(each, decide)),
    );
  const value = decide(ground);
  return value === undefined ? ground : value ? HOLDS : FAILS;
}

/** Down to this depth of cases, each literal is tested against all that is known before a case is split. */
const LOOKAHEAD = 1;

export class Refuter {
  /** `boundsOf` gives sums that are at most 0 in every case. */
  constructor(
    private readonly boundsOf: (atom: Expr) => readonly Sum[],
    private readonly setting: Setting,
  ) {}

  private contradicts(sum: Sum, rows: readonly Sum[]): boolean {
    spend(this.setting);
    return areContradictory(connected(sum, rows, this.boundsOf));
  }

  /** Whether the formula is false in every case. */
  refutes(
    whole: Ground,
    known = this.setting.given,
    outer: Limits = new Map(),
    depth = 0,
  ): boolean {
    const limits = new Map(outer);
    const rows = [...known];
    const byLimits = ({ form, low, high }: Literal): boolean | undefined => {
      const own = limits.get(form) ?? UNLIMITED;
      if (own.low > high || own.high < low) return false;
      return own.low >= low && own.high <= high ? true : undefined;
    };
    const byRows = ({ sum }: Literal): boolean | undefined =>
      this.contradicts(sum, rows) ? false : this.contradicts(opposite(sum), rows) || undefined;
    let rest = whole;
    let looksAhead = depth < LOOKAHEAD;
    for (;;) {
      rest = decided(rest, byLimits);
      if (isRefuted(rest)) return true;
      const items = rest.kind === "all" ? rest.items : [rest];
      const units = items.filter((each) => each.kind === "literal");
      for (const unit of units) {
        if (this.contradicts(unit.sum, rows)) return true;
        const { low, high } = limits.get(unit.form) ?? UNLIMITED;
        limits.set(unit.form, { low: Math.max(low, unit.low), high: Math.min(high, unit.high) });
        rows.push(unit.sum);
      }
      if (units.length > 0) continue;
      const choices = items.filter((each) => each.kind !== "literal");
      const [choice] = choices.sort((a, b) => a.items.length - b.items.length);
      if (!choice) return false;
      if (looksAhead) {
        looksAhead = false;
        rest = decided(rest, byRows);
        continue;
      }
      const others = items.filter((each) => each !== choice);
      return choice.items.every((each) =>
        this.refutes(junction("all", [each, ...others]), rows, limits, depth + 1),
      );
    }
  }
}
