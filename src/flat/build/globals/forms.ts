/**
 * Unrolls the forms of a global's rule file. Where a global has to hold it becomes one constraint, which
 * is later put in a solver's own terms. Elsewhere its decomposition stands for it.
 */
import { valuesOf } from "../../../evaluate/enumerate.js";
import type { Environment } from "../../../evaluate/evaluate.js";
import type { Ground } from "../../../evaluate/ground.js";
import { formsOf, type Forms } from "../../../globals/forms.js";
import type { Helper } from "../../../globals/helpers.js";
import { seenOperands } from "../../../globals/operands.js";
import { zip } from "../../../syntax/containers.js";
import { fail } from "../../../syntax/diagnostic.js";
import {
  hasNativeForm,
  RESULT,
  type Form,
  type Global,
  type Target,
} from "../../../syntax/globals.js";
import type { Expr } from "../../../syntax/tree.js";
import type { Constraint } from "../../constraints.js";
import { hull, NARROWEST_RANGE, reachOf } from "../../ranges.js";
import { ZERO_ONE } from "../../variables.js";
import { asSum, type Require } from "../element.js";
import { Flattener, type Extensions } from "../flattener.js";
import { all, equal } from "../logic.js";
import type { Store } from "../store.js";
import {
  isFormula,
  leavesOf,
  sumOf,
  termOf,
  type Formula,
  type Grid,
  type Sum,
  type Term,
} from "../terms.js";
import { asValue, operandOf, termOfOperand, termReader } from "./operands.js";
import { predicateCall } from "./predicates.js";

/** Forms that lead to this many others, one inside another, are taken to loop. */
const DEEPEST = 40;

const rangesIn = (domain: Ground): [bigint, bigint][] =>
  domain.kind === "int" ? domain.intervals.map(([low, high]) => [BigInt(low), BigInt(high)]) : [];

/** One global on its operands, as its forms see them. */
class Use {
  private readonly forms: Forms;

  constructor(
    private readonly store: Store,
    private readonly global: Global,
    private readonly operands: readonly Term[],
    private readonly depth: number,
  ) {
    this.forms = formsOf(global);
    if (depth <= DEEPEST) return;
    const { source, data } = global;
    const span = { source, start: data.at, end: data.at + data.name.length };
    fail(`the forms of '${data.name}' keep leading to one another`, span, "rules must not loop");
  }

  /** Operands without variables go to the evaluator. */
  private unroller(form?: Form): { flattener: Flattener; environment: Environment } {
    const environment: Environment = new Map();
    const extensions = globalsIn(this.store, this.depth + 1, form?.calls === "domain");
    const flattener = new Flattener(this.store, environment, extensions);
    for (const [{ name }, term] of zip(this.global.data.operands, this.operands)) {
      const value = asValue(term);
      if (value === undefined) flattener.declare(name, term);
      else environment.set(name, value);
    }
    return { flattener, environment };
  }

  private holds(test: Expr | undefined): Formula {
    return !test || ((this.unroller().flattener.guarded(test).term ?? false) as Formula);
  }

  get required(): Formula {
    return this.holds(this.forms.requires);
  }

  /** How many plain constraints it is worth. */
  get cost(): number {
    const { cost } = this.forms;
    const term = cost && this.unroller().flattener.guarded(cost).term;
    return typeof term === "number" ? term : 1;
  }

  /** The first whose guard the variables' domains settle as true. */
  firstOf(forms: readonly Form[] = []): Form | undefined {
    return forms.find(({ when }) => this.holds(this.forms.test(when)) === true);
  }

  /** What follows from it, as far as the guards are settled as true. */
  get implied(): Formula[] {
    return this.global.data.implies
      .filter((form) => this.firstOf([form]))
      .map((form) => (this.unrolled(form) ?? false) as Formula);
  }

  /** What the steps of its search that have helpers branch on. */
  get branches(): Term[] {
    return this.global.data.search
      .filter((step) => step.helpers.length > 0 && this.firstOf([step]))
      .filter(({ unless }) => !unless || this.holds(this.forms.test(unless)) !== true)
      .map((step) => this.unrolled(step) ?? 0);
  }

  private declare(helper: Helper, flattener: Flattener, environment: Environment): void {
    const { store } = this;
    const build = (domain: Ground, depth: number, value: Expr | undefined): Term => {
      if (domain.kind !== "matrix") {
        const sort = domain.kind === "bool" ? "bool" : "int";
        if (!value)
          return termOf(store.declare(sort, sort === "bool" ? ZERO_ONE : rangesIn(domain)));
        // check-rules sees to it that a helper's value is always defined.
        const term = flattener.guarded(value).term ?? 0;
        return isFormula(term) ? store.named(term) : sumOf(store.atom(asSum(store, term)));
      }
      const keys = valuesOf(domain.items[0]);
      const items: Term[] = [];
      const gridOf = (): Grid => ({ kind: "matrix", index: Number(keys[0] ?? 1), items });
      for (const [at, key] of keys.entries()) {
        // Its later entries read the earlier ones. What is known of a grid is kept, so each gets a new one.
        if (depth === 0) flattener.declare(helper.name, { ...gridOf(), items: [...items] });
        environment.set(helper.indices[depth]?.name ?? "", key);
        const own = depth === 0 && at === 0 ? (helper.first ?? value) : value;
        items.push(build(domain.items[1], depth + 1, own));
      }
      return gridOf();
    };
    const domain = flattener.ground(helper.domain);
    if (!domain) fail(`the domain of the helper '${helper.name}' is undefined`, helper.domain.span);
    flattener.declare(helper.name, build(domain, 0, helper.value));
  }

  /** What a form says, where `requires` holds. */
  unrolled(form: Form, result?: Term): Term | undefined {
    const { helpers, into } = this.forms.form(form);
    const { flattener, environment } = this.unroller(form);
    if (result !== undefined) flattener.declare(RESULT, result);
    for (const helper of helpers) this.declare(helper, flattener, environment);
    return flattener.guarded(into).term;
  }

  get decomposition(): Form {
    const { decompose, meaning } = this.global.data;
    return this.firstOf(decompose) ?? meaning;
  }

  /** As where 9999999999 stands for "no limit". Only a decomposition can cut it down to the size at which it matters. */
  private get hasHugeLookup(): boolean {
    const isHuge = ([, variable]: Sum["terms"][number]): boolean =>
      !!this.store.lookupFor(variable) && reachOf(hull(variable.domain)) > NARROWEST_RANGE;
    return this.operands
      .flatMap(leavesOf)
      .some((leaf) => typeof leaf === "object" && leaf.kind === "sum" && leaf.terms.some(isHuge));
  }

  private constraint(): Constraint<"global"> {
    const operands = this.operands.map((term) => operandOf(this.store, term));
    return { kind: "global", global: this.global, operands, depth: this.depth };
  }

  /** Its value, where `requires` holds. */
  value(): Term | undefined {
    const simpler = this.firstOf(this.global.data.simplify);
    if (simpler) return this.unrolled(simpler);
    if (!hasNativeForm(this.global) || this.hasHugeLookup) return this.unrolled(this.decomposition);
    const { result, requires } = this.forms;
    if (!result) {
      const decompose = (): Formula => (this.unrolled(this.decomposition) ?? false) as Formula;
      return { kind: "global", whole: () => this.constraint(), decompose };
    }
    // A variable can stand for it only if it has a value whatever the operands are.
    const domain = !requires && this.unroller().flattener.ground(result);
    if (!domain) return this.unrolled(this.decomposition);
    const whole = this.constraint();
    return sumOf(this.store.define("int", rangesIn(domain), (own) => ({ ...whole, result: own })));
  }
}

/** What a flattener needs, to unroll globals and the calls of their native forms. */
export function globalsIn(store: Store, depth = 0, isStrong = false): Extensions {
  return {
    isForm: depth > 0,
    global(global: Global, written: readonly Term[], require: Require): Term | undefined {
      const operands = seenOperands(global.data, written, termReader(store));
      const use = new Use(store, global, operands, depth);
      const { required } = use;
      if (required === false) return undefined;
      const value = use.value();
      if (!global.data.result) return all([required, (value ?? false) as Formula]);
      require(required);
      return value;
    },
    predicate: (name, operands) => predicateCall(store, name, operands, isStrong),
  };
}

const useOf = (store: Store, { global, operands, depth }: Constraint<"global">): Use =>
  new Use(store, global, operands.map(termOfOperand), depth);

export const hasFormFor = (store: Store, whole: Constraint<"global">, target: Target): boolean =>
  useOf(store, whole).firstOf(whole.global.data.native[target]) !== undefined;

export const costOfWhole = (store: Store, whole: Constraint<"global">): number =>
  useOf(store, whole).cost;

export const hasSearchSteps = (constraint: Constraint): constraint is Constraint<"global"> =>
  constraint.kind === "global" &&
  constraint.global.data.search.some(({ helpers }) => helpers.length > 0);

export const branchesFor = (store: Store, whole: Constraint<"global">): Term[] =>
  useOf(store, whole).branches;

/** An equal formula: the target's own form if one suits, and else the decomposition. */
export function formFor(store: Store, whole: Constraint<"global">, target?: Target): Formula {
  const use = useOf(store, whole);
  const form = (target && use.firstOf(whole.global.data.native[target])) ?? use.decomposition;
  const result = whole.result && sumOf(whole.result);
  const term = use.unrolled(form, result);
  if (term === undefined) return false;
  if (result && !form.calls) return equal(result, asSum(store, term));
  // In a linear form they would add more rows than they save.
  return all([term as Formula, ...(target && target !== "highs" ? use.implied : [])]);
}
