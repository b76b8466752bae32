/** What each flat constraint means, and a flat model's solutions by trying every value. */
import { forEachVariable } from "../../src/flat/facts.js";
import { decoderOf } from "../../src/flat/model.js";
import { includes, valuesIn } from "../../src/flat/ranges.js";
import { ORACLES } from "../globals/oracles.js";
import { keyOf } from "./random-prime.js";

const RELATIONS = { eq: (a, b) => a === b, ne: (a, b) => a !== b, le: (a, b) => a <= b };

const occurrences = (values, value) => values.filter((each) => each === value).length;

/** `of` gives an atom's value as a number. */
function says(c, of) {
  const operands = c.kind === "global" ? [] : c.operands?.map(of);
  switch (c.kind) {
    case "linear": {
      const sum = c.terms.reduce((total, [k, each]) => total + of(k) * of(each), 0);
      return RELATIONS[c.relation](sum, of(c.total));
    }
    case "test":
      return RELATIONS[c.relation](of(c.operand), of(c.value));
    case "within":
      return includes(c.set, BigInt(of(c.operand)));
    case "clause":
      return c.positive.some(of) || !c.negative.every(of);
    case "all":
      return operands.every(Boolean);
    case "same":
      return of(c.left) === of(c.right);
    case "opposite":
      return of(c.left) !== of(c.right);
    case "view":
      return of(c.flag) === of(c.result);
    case "times":
      return of(c.left) * of(c.right) === of(c.result);
    case "quotient":
      return Math.floor(of(c.left) / of(c.right)) === of(c.result);
    case "remainder":
      return of(c.left) % of(c.right) === of(c.result);
    case "absolute":
      return Math.abs(of(c.operand)) === of(c.result);
    case "extreme":
      return Math[c.which](...operands) === of(c.result);
    case "element":
      return c.options.map(of)[of(c.index) - 1] === of(c.result);
    case "count":
      return occurrences(operands, of(c.value)) === of(c.result);
    case "allDifferent":
      return operands.every((each) => occurrences(operands, each) === 1);
    case "lex": {
      const difference = c.left.map((each, at) => of(each) - of(c.right[at])).find(Boolean);
      return difference === undefined ? !c.strict : difference < 0;
    }
    case "global": {
      const valueOf = (operand) => (Array.isArray(operand) ? operand.map(valueOf) : of(operand));
      const values = [...c.operands, ...(c.result ? [c.result] : [])].map(valueOf);
      return ORACLES[c.global.data.name].holds(values, 1);
    }
    default:
      throw new Error(`no meaning for ${c.kind}`);
  }
}

function holds(constraint, of) {
  const truth = constraint.truth ? of(constraint.truth) === 1 : true;
  return constraint.half ? !truth || says(constraint, of) : truth === says(constraint, of);
}

/** Each solution's outputs, as often as it is found. Nothing if that takes too many steps. */
export function flatOutputs(flat, steps = 300_000) {
  const { variables } = flat;
  const due = new Map([{ id: -1 }, ...variables].map(({ id }) => [id, []]));
  for (const constraint of flat.constraints) {
    let last = -1;
    forEachVariable(constraint, ({ id }) => (last = Math.max(last, id)));
    due.get(last).push(constraint);
  }
  const values = [];
  const of = (atom) => (typeof atom === "object" ? values[atom.id] : Number(atom));
  if (variables.some(({ domain }) => domain.at(-1)[1] - domain[0][0] > steps)) return undefined;
  const options = variables.map(({ domain }) => valuesIn(domain).map(Number));
  const found = [];
  const extend = (at) => {
    if (at === variables.length) {
      found.push(flat.outputs.map(of));
      return;
    }
    const { id } = variables[at];
    for (const value of options[at]) {
      if (--steps < 0) return;
      values[id] = value;
      if (due.get(id).every((constraint) => holds(constraint, of))) extend(at + 1);
    }
  };
  if (due.get(-1).every((constraint) => holds(constraint, of))) extend(0);
  return steps < 0 ? undefined : found;
}

/** The same, each as its key and objective. */
export function flatSolutions(flat, steps) {
  if (!flat) return [];
  const solutions = flatOutputs(flat, steps)?.map(decoderOf(flat));
  return solutions?.map(({ values, objective }) => `${keyOf(values)} ${objective}`).sort();
}
