/** A flat model as it is made: its variables, whose domains may still narrow, and its constraints. */
import { LimitExceeded } from "../../evaluate/arithmetic.js";
import { hasFirst } from "../../syntax/containers.js";
import { fail, type Span } from "../../syntax/diagnostic.js";
import type { Constraint } from "../constraints.js";
import { budget, Unsatisfiable } from "../errors.js";
import { ConstraintSet } from "../equality.js";
import { forEachAtom, renamingBy, type Renaming } from "../facts.js";
import { intersect, isSame, type Ranges } from "../ranges.js";
import type { Variable } from "../variables.js";

type Narrowable = { -readonly [Field in keyof Variable]: Variable[Field] };

/** This many operands take about as much memory as a constraint. */
const OPERANDS_EACH = 32;

export class Draft {
  /** The expression at hand, for messages. */
  span: Span | undefined;
  readonly grow = budget();
  /** Those whose domains now say more than their definitions do. */
  readonly narrowed = new Set<Variable>();
  /** By id. */
  private readonly variables: (Narrowable | undefined)[] = [];
  private readonly lookups = new Map<Variable, Constraint<"element">>();
  private readonly shared = new ConstraintSet();
  private defining: Constraint[] = [];
  private posted: Constraint[] = [];

  /** Every variable's id is below this. */
  get size(): number {
    return this.variables.length;
  }

  /** Gives a limit that the step runs into the place of the expression at hand. */
  locating<T>(step: () => T): T {
    try {
      return step();
    } catch (error) {
      if (error instanceof LimitExceeded) fail(error.message, this.span);
      throw error;
    }
  }

  private next(sort: Variable["sort"], domain: Ranges, flag?: Variable): Narrowable {
    if (!hasFirst(domain)) throw new Unsatisfiable();
    return { id: this.variables.length, sort, domain, span: this.span, flag };
  }

  declare(sort: Variable["sort"], domain: Ranges): Variable {
    const variable = this.next(sort, domain);
    this.grow(1);
    this.variables.push(variable);
    return variable;
  }

  /** The result of a constraint that makes it a total function of earlier variables. Equal ones share it. */
  define(
    sort: Variable["sort"],
    domain: Ranges,
    constraintOn: (result: Variable) => Constraint,
    flag?: Variable,
  ): Variable {
    const result = this.next(sort, domain, flag);
    const constraint = constraintOn(result);
    const known = this.shared.add(constraint, result)?.defines;
    if (known) return known;
    let operands = 0;
    forEachAtom(constraint, () => operands++);
    this.grow(1 + Math.floor(operands / OPERANDS_EACH));
    // Copying constraints of so many shapes would take a tenth of a large build.
    const definition = Object.assign(constraint, { defines: result, span: this.span });
    this.variables.push(result);
    this.defining.push(definition);
    if (constraint.kind === "element") this.lookups.set(result, constraint);
    return result;
  }

  /** The lookup that this draft has made to give the variable its value, if any. */
  lookupFor(variable: Variable): Constraint<"element"> | undefined {
    return this.lookups.get(variable);
  }

  /** It takes the object as its own. */
  add(constraint: Constraint): void {
    this.grow(1);
    this.posted.push(Object.assign(constraint, { span: this.span }));
  }

  /** Narrows a domain, and is true if that changes it. The model must imply that, or state it. */
  restrict(variable: Variable, set: Ranges): boolean {
    const own = this.variables[variable.id];
    if (own !== variable) throw new Error("the variable belongs to another model");
    const domain = intersect(own.domain, set);
    if (!hasFirst(domain)) throw new Unsatisfiable();
    if (isSame(domain, own.domain)) return false;
    own.domain = domain;
    this.narrowed.add(own);
    return true;
  }

  /** What has been defined and posted since the last call, with the definitions first. */
  takeConstraints(): Constraint[] {
    const constraints = this.defining.concat(this.posted);
    this.defining = [];
    this.posted = [];
    return constraints;
  }

  /** Takes copies of a finished model's variables, so that more can be said of them. */
  adopt(variables: readonly Variable[]): Renaming {
    const copyOf = renamingBy((variable) => this.variables[variable.id] ?? variable);
    for (const { id, sort, domain, span, flag } of variables) {
      while (this.variables.length < id) this.variables.push(undefined);
      this.variables[id] = { id, sort, domain, span, flag: copyOf(flag) };
    }
    return copyOf;
  }

  /** Lets new constraints share the variables that these define. */
  share(constraints: readonly Constraint[]): void {
    for (const constraint of constraints) {
      if (constraint.defines) this.shared.add(constraint, constraint.defines);
    }
  }
}
