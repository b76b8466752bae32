/**
 * A flat model as text. "minizinc" suits any solver, since MiniZinc's compiler adapts it.
 * "gecode" is the FlatZinc that the embedded Gecode takes as it is, which spares the compiler.
 */
import { cached, hasFirst, zip } from "../../syntax/containers.js";
import { fail, type Span } from "../../syntax/diagnostic.js";
import type { FlatModel } from "./model.js";
import { hull, magnitude, sizeOf, valuesIn, type Ranges } from "./ranges.js";
import { isFixed, type Argument, type Atom, type Call, type Variable } from "./terms.js";

export type Target = "minizinc" | "gecode";

export interface IntegerRange {
  readonly solver: string;
  /** The greatest magnitude of a value or coefficient. */
  readonly limit: bigint;
  /** The greatest magnitude of a linear sum. */
  readonly sumLimit: bigint;
}

const GLOBALS: Readonly<Record<string, { gecode: string; minizinc: string }>> = {
  all_different: { gecode: "gecode_all_different_int", minizinc: "all_different" },
  cardinality: {
    gecode: "gecode_global_cardinality_low_up_closed",
    minizinc: "global_cardinality",
  },
  lex_less: { gecode: "gecode_array_int_lt", minizinc: "lex_less" },
  lex_lesseq: { gecode: "gecode_array_int_lq", minizinc: "lex_lesseq" },
  table: { gecode: "gecode_table_int", minizinc: "table" },
};

const isList = (argument: Argument): argument is readonly Atom[] => Array.isArray(argument);

/** A solver would clip or wrap an integer past its range, and so give wrong answers. */
export function checkRange({ variables, constraints }: FlatModel, range: IntegerRange): void {
  const test = (value: bigint, span: Span | undefined, limit = range.limit): void => {
    if (magnitude(value) <= limit) return;
    const message = `this needs the integer ${value}, which is past ${range.solver}'s range of ±${limit}`;
    fail(message, span, "narrow the domains, or scale the numbers down");
  };
  for (const { domain, span } of variables) for (const end of hull(domain)) test(end, span);
  for (const { predicate, args, span } of constraints) {
    for (const arg of args) {
      for (const atom of isList(arg) ? arg : [arg]) if (typeof atom === "bigint") test(atom, span);
    }
    if (!predicate.startsWith("int_lin")) continue;
    const [coefficients, operands] = args as [bigint[], Variable[]];
    let [reach, counted] = [0n, 0n];
    zip(coefficients, operands).forEach(([coefficient, { domain, flag }]) => {
      const [low, high] = hull(domain);
      reach += magnitude(coefficient) * (high > -low ? high : -low);
      if (flag) counted += magnitude(coefficient);
    });
    test(reach, span, range.sumLimit);
    // Sums of Booleans have propagators of their own, in plain machine integers.
    test(counted, span);
  }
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

function searchAnnotation(search: readonly Variable[]): string {
  const runs: [Variable, ...Variable[]][] = [];
  for (const variable of search) {
    const run = runs.at(-1);
    if (run?.[0].sort === variable.sort) run.push(variable);
    else runs.push([variable]);
  }
  const steps = runs.map(
    (run) =>
      `${run[0].sort}_search([${run.map(showAtom).join()}],input_order,indomain_min,complete)`,
  );
  return steps.length > 0 ? `:: seq_search([${steps.join()}]) ` : "";
}

export function printFlatModel(flat: FlatModel, target: Target): string {
  const header = new Map<string, string>();
  const declarations = flat.variables.map((variable) => {
    const { sort, domain } = variable;
    return `var ${sort === "int" ? showSet(domain) : "bool"}: ${showAtom(variable)};`;
  });

  // Many element constraints share one long array.
  const arrays = new Map<string, string>();
  const showArgument = (argument: Argument): string => {
    if (!isList(argument)) {
      return typeof argument === "object" && "set" in argument
        ? showSet(argument.set)
        : showAtom(argument);
    }
    const text = `[${argument.map(showAtom).join()}]`;
    if (!hasFirst(argument) || argument.length < 16) return text;
    return cached(arrays, text, () => {
      const fixed = argument.every((atom) => typeof atom !== "object");
      const type = typeOf(argument[0]).slice(fixed ? "var ".length : 0);
      declarations.push(`array [1..${argument.length}] of ${type}: a${arrays.size} = ${text};`);
      return `a${arrays.size}`;
    });
  };

  const showCall = ({ predicate, args, strong }: Call): string => {
    const global = GLOBALS[predicate];
    const name = global?.[target] ?? predicate;
    const shown = args.map(showArgument);
    if (target === "gecode" && !header.has(name)) {
      const parameters = args.map((arg, at) => `${typeOf(arg)}: p${at}`);
      header.set(name, `predicate ${name}(${parameters.join()});`);
    } else if (target === "minizinc" && global) {
      header.set(name, `include "${name}.mzn";`);
      const [row, cells] = args as [Atom[], Atom[]];
      // Only exact counts have one spelling in every version of MiniZinc.
      if (predicate === "cardinality") shown.pop();
      if (predicate === "table") {
        shown[1] = `array2d(1..${cells.length / row.length},1..${row.length},${shown[1]})`;
      }
    }
    return `constraint ${name}(${shown.join()})${strong ? " :: domain" : ""};`;
  };
  const fixings = flat.variables
    .filter((variable) => variable.sort === "bool" && isFixed(variable))
    .map((variable) => ({ predicate: "bool_eq", args: [variable, variable.domain[0][0] === 1n] }));
  const constraints = [...flat.constraints, ...fixings].map(showCall);

  const lists = (["int", "bool"] as const).flatMap((sort) => {
    const outputs = flat.outputs.filter((variable) => variable.sort === sort);
    const range = `1..${outputs.length}`;
    const mark = target === "gecode" ? `output_array([${range}])` : "add_to_output";
    const list = outputs.map(showAtom).join();
    return `array [${range}] of var ${sort}: ${sort}s :: ${mark} = [${list}];`;
  });
  const { goal } = flat;
  const aim = goal ? `${goal.minimise ? "min" : "max"}imize ${showAtom(goal.variable)}` : "satisfy";
  const solve = `solve ${searchAnnotation(flat.search)}${aim};\n`;
  return [[...header.values()], declarations, lists, constraints, solve].flat().join("\n");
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
