/** A flat model as text, and its solutions from text. */
import type { Argument, Constraint } from "../../flat/constraints.js";
import type { FlatModel } from "../../flat/model.js";
import { sizeOf, valuesIn, type Ranges } from "../../flat/ranges.js";
import { isFixed, isVariable, truthOf, type Atom, type Variable } from "../../flat/variables.js";
import { cached, hasFirst, type NonEmpty } from "../../syntax/containers.js";
import { BUILT_IN, call, spelt, type Call } from "./calls.js";
import type { Dialect } from "./dialect.js";

/** What a solver sees of a model. */
export type Printable = Pick<
  FlatModel,
  "variables" | "constraints" | "search" | "outputs" | "goal"
>;

/** Variables of one sort, with FlatZinc's names for how to choose among them and their values. */
export interface Phase {
  readonly variables: NonEmpty<Variable>;
  readonly choice: string;
  readonly value: string;
}

/** What differs from one run of a model to the next. */
export interface Search {
  readonly phases: readonly Phase[];
  readonly variables?: readonly Variable[];
  readonly constraints?: readonly Constraint[];
  /** In place of the model's. */
  readonly goal?: FlatModel["goal"];
}

function showSet(set: Ranges): string {
  if (set.length > 1 && sizeOf(set) <= 20 * set.length) return `{${valuesIn(set).join()}}`;
  return set.map(([low, high]) => `${low}..${high}`).join(" union ");
}

const showAtom = (atom: Atom): string => (typeof atom === "object" ? `v${atom.id}` : String(atom));

const isList = (argument: Argument): argument is readonly Atom[] => Array.isArray(argument);

function typeOf(argument: Argument): string {
  if (isList(argument)) return `array [int] of ${typeOf(argument[0] ?? false)}`;
  if (typeof argument !== "object") return typeof argument === "bigint" ? "var int" : "var bool";
  return "sort" in argument ? `var ${argument.sort}` : "set of int";
}

const showVariable = (variable: Variable): string =>
  `var ${variable.sort === "int" ? showSet(variable.domain) : "bool"}: ${showAtom(variable)};`;

const showPhase = ({ variables, choice, value }: Phase): string =>
  `${variables[0].sort}_search([${variables.map(showAtom).join()}],${choice},${value},complete)`;

/** Many element constraints share one array, if it is this long. */
const SHORTEST_SHARED = 16;

/** The model's own part is printed once, however many runs it has. */
export class FlatText {
  private readonly header = new Map<string, string>();
  private readonly arrays = new Map<string, string>();
  private readonly names = new WeakMap<readonly Atom[], string>();
  private readonly declarations: string[] = [];
  /** The 0/1 views that a call has mentioned. A solver's own sums of Booleans spare the rest. */
  private readonly viewed = new Set<number>();
  private readonly body: string;

  constructor(
    private readonly flat: Printable,
    private readonly dialect: Dialect,
  ) {
    for (const { id } of [...flat.search, ...flat.outputs]) this.viewed.add(id);
    const show = (constraint: Constraint): string => this.showConstraint(constraint, true);
    const texts = flat.constraints.map((each) => (each.kind === "view" ? each : show(each)));
    const isNeeded = (variable: Variable): boolean =>
      !variable.flag || isFixed(variable) || this.viewed.has(variable.id);
    const constraints = texts.flatMap((each) =>
      typeof each === "string" ? each : isNeeded(each.result) ? show(each) : [],
    );
    const variables = flat.variables.filter(isNeeded);
    for (const variable of variables) {
      const truth = variable.sort === "bool" ? truthOf(variable) : undefined;
      if (truth !== undefined)
        constraints.push(this.showCall(call("bool_eq", variable, truth), false));
    }
    const lists = (["int", "bool"] as const).map((sort) => {
      const outputs = flat.outputs.filter((variable) => variable.sort === sort);
      const range = `1..${outputs.length}`;
      const mark = dialect.raw ? `output_array([${range}])` : "add_to_output";
      const list = outputs.map(showAtom).join();
      return `array [${range}] of var ${sort}: ${sort}s :: ${mark} = [${list}];`;
    });
    const sections = [variables.map(showVariable), this.declarations.splice(0), lists, constraints];
    this.body = sections.map((lines) => lines.join("\n")).join("\n");
    this.arrays.clear();
  }

  with({ phases, variables = [], constraints = [], goal = this.flat.goal }: Search): string {
    const added = [
      ...variables.map(showVariable),
      ...constraints.map((constraint) => this.showConstraint(constraint, false)),
    ];
    const order = phases.length > 0 ? `:: seq_search([${phases.map(showPhase).join()}]) ` : "";
    const aim = goal
      ? `${goal.minimise ? "min" : "max"}imize ${showAtom(goal.variable)}`
      : "satisfy";
    return [...this.header.values(), this.body, ...added, `solve ${order}${aim};\n`].join("\n");
  }

  private showConstraint(constraint: Constraint, sharing: boolean): string {
    const own = constraint.kind === "call" ? constraint : spelt(this.dialect.spellings, constraint);
    if (own && !this.dialect.raw) this.header.set(own.predicate, `include "${own.predicate}.mzn";`);
    const chosen = own ?? spelt(BUILT_IN, constraint);
    if (!chosen) throw new Error(`this solver has no ${constraint.kind}`);
    return this.showCall(chosen, sharing);
  }

  private showCall({ predicate, args, strong, weak }: Call, sharing: boolean): string {
    if (this.dialect.raw && !this.header.has(predicate)) {
      const parameters = args.map((arg, at) => `${typeOf(arg)}: p${at}`);
      this.header.set(predicate, `predicate ${predicate}(${parameters.join()});`);
    }
    const shown = args.map((arg) => this.showArgument(arg, sharing));
    const level = strong ? " :: domain" : weak ? " :: bounds" : "";
    return `constraint ${predicate}(${shown.join()})${level};`;
  }

  private readonly showOperand = (atom: Atom): string => {
    if (isVariable(atom) && atom.flag) this.viewed.add(atom.id);
    return showAtom(atom);
  };

  private showArgument(argument: Argument, sharing: boolean): string {
    if (typeof argument !== "object" || "id" in argument) return this.showOperand(argument);
    if ("set" in argument) return showSet(argument.set);
    if ("rows" in argument) {
      const { rows } = argument;
      const cells = this.showArgument(rows.flat(), sharing);
      return `array2d(1..${rows.length},1..${rows[0]?.length ?? 0},${cells})`;
    }
    const show = (): string => `[${argument.map(this.showOperand).join()}]`;
    if (!sharing || !hasFirst(argument) || argument.length < SHORTEST_SHARED) return show();
    return cached(this.names, argument, () => this.nameFor(argument, show()));
  }

  private nameFor(argument: NonEmpty<Atom>, text: string): string {
    return cached(this.arrays, text, () => {
      const name = `a${this.arrays.size}`;
      const fixed = argument.every((atom) => typeof atom !== "object");
      const type = typeOf(argument[0]).slice(fixed ? "var ".length : 0);
      this.declarations.push(`array [1..${argument.length}] of ${type}: ${name} = ${text};`);
      return name;
    });
  }
}

/** The values of the model's outputs, from a solution as MiniZinc prints it. */
export function readOutputs({ outputs }: Printable, text: string): number[] | undefined {
  const list = (name: string): string[] =>
    (
      new RegExp(`^${name} = [^[]*\\[([^\\]]*)`, "m").exec(text)?.[1]?.match(/[^\s,]+/g) ?? []
    ).reverse();
  const pending = { int: list("ints"), bool: list("bools") };
  if (pending.int.length + pending.bool.length !== outputs.length) return undefined;
  return outputs.map(({ sort }) =>
    sort === "int" ? Number(pending.int.pop()) : Number(pending.bool.pop() === "true"),
  );
}
