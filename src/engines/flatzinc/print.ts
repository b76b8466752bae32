/** A flat model as text, and its solutions from text. */
import { cached, hasFirst, type NonEmpty } from "../../syntax/containers.js";
import type { FlatModel } from "../../flat/model.js";
import { sizeOf, valuesIn, type Ranges } from "../../flat/ranges.js";
import {
  isFixed,
  isList,
  type Argument,
  type Atom,
  type Call,
  type Variable,
} from "../../flat/build/terms.js";
import type { Dialect, Rows } from "./dialects.js";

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
  readonly constraints?: readonly Call[];
  /** In place of the model's. */
  readonly goal?: FlatModel["goal"];
}

function showSet(set: Ranges): string {
  if (set.length > 1 && sizeOf(set) <= 20 * set.length) return `{${valuesIn(set).join()}}`;
  return set.map(([low, high]) => `${low}..${high}`).join(" union ");
}

const showAtom = (atom: Atom): string => (typeof atom === "object" ? `v${atom.id}` : String(atom));

function typeOf(argument: Argument): string {
  if (isList(argument)) return `array [int] of ${typeOf(argument[0] ?? false)}`;
  if (typeof argument !== "object") return typeof argument === "bigint" ? "var int" : "var bool";
  return "set" in argument ? "set of int" : `var ${argument.sort}`;
}

const showVariable = (variable: Variable): string =>
  `var ${variable.sort === "int" ? showSet(variable.domain) : "bool"}: ${showAtom(variable)};`;

const showPhase = ({ variables, choice, value }: Phase): string =>
  `${variables[0].sort}_search([${variables.map(showAtom).join()}],${choice},${value},complete)`;

/** The model's own part is printed once, however many runs it has. */
export class FlatText {
  private readonly header = new Map<string, string>();
  private readonly arrays = new Map<string, string>();
  private readonly declarations: string[] = [];
  private readonly body: string;

  constructor(
    private readonly flat: FlatModel,
    private readonly dialect: Dialect,
  ) {
    const fixings = flat.variables
      .filter((variable) => variable.sort === "bool" && isFixed(variable))
      .map((variable) => ({
        predicate: "bool_eq",
        args: [variable, variable.domain[0][0] === 1n],
      }));
    const constraints = [...flat.constraints, ...fixings].map((call) => this.showCall(call, true));
    const lists = (["int", "bool"] as const).map((sort) => {
      const outputs = flat.outputs.filter((variable) => variable.sort === sort);
      const range = `1..${outputs.length}`;
      const mark = dialect.raw ? `output_array([${range}])` : "add_to_output";
      const list = outputs.map(showAtom).join();
      return `array [${range}] of var ${sort}: ${sort}s :: ${mark} = [${list}];`;
    });
    const variables = flat.variables.map(showVariable);
    this.body = [variables, this.declarations.splice(0), lists, constraints].flat().join("\n");
    this.arrays.clear();
  }

  with({ phases, variables = [], constraints = [], goal = this.flat.goal }: Search): string {
    const added = [
      ...variables.map(showVariable),
      ...constraints.map((call) => this.showCall(call, false)),
    ];
    const order = phases.length > 0 ? `:: seq_search([${phases.map(showPhase).join()}]) ` : "";
    const aim = goal
      ? `${goal.minimise ? "min" : "max"}imize ${showAtom(goal.variable)}`
      : "satisfy";
    return [...this.header.values(), this.body, ...added, `solve ${order}${aim};\n`].join("\n");
  }

  private showCall({ predicate, args, strong }: Call, sharing: boolean): string {
    const spelt = this.dialect.spellings[predicate]?.(args);
    const [name, ...own] = spelt ?? [predicate, ...args];
    if (this.dialect.raw && !this.header.has(name)) {
      const parameters = own.map((arg, at) => `${typeOf(arg as Argument)}: p${at}`);
      this.header.set(name, `predicate ${name}(${parameters.join()});`);
    } else if (!this.dialect.raw && spelt) this.header.set(name, `include "${name}.mzn";`);
    const shown = own.map((arg) => this.showArgument(arg, sharing));
    return `constraint ${name}(${shown.join()})${strong ? " :: domain" : ""};`;
  }

  /** Many element constraints share one long array. */
  private showArgument(argument: Argument | Rows, sharing: boolean): string {
    if (typeof argument !== "object" || "id" in argument) return showAtom(argument);
    if ("set" in argument) return showSet(argument.set);
    if ("width" in argument) {
      const { width, cells } = argument;
      return `array2d(1..${cells.length / width},1..${width},${this.showArgument(cells, sharing)})`;
    }
    const text = `[${argument.map(showAtom).join()}]`;
    if (!sharing || !hasFirst(argument) || argument.length < 16) return text;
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
export function readOutputs({ outputs }: FlatModel, text: string): number[] | undefined {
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
