/** What each flat constraint means, and a flat model's solutions by trying every value. */
import { forEachVariable } from "../../src/flat/facts.js";
import { decoderOf } from "../../src/flat/model.js";
import { includes, valuesIn } from "../../src/flat/ranges.js";
import { keyOf } from "./random-prime.js";

const RELATIONS = { eq: (a, b) => a === b, ne: (a, b) => a !== b, le: (a, b) => a <= b };

const occurrences = (values, value) => values.filter((each) => each === value).length;

function isCircuit(successors) {
  const visited = new Set();
  for (let at = 1; at !== undefined && !visited.has(at); at = successors[at - 1]) visited.add(at);
  const all = successors.map((_, at) => at + 1);
  return all.every((node) => visited.has(node) && successors.includes(node));
}

/** `of` gives an atom's value as a number. */
function says(c, of) {
  const operands = c.operands?.map(of);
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
    case "allDifferentExcept":
      return operands.every((each) => each === of(c.free) || occurrences(operands, each) === 1);
    case "occurs": {
      const excess = occurrences(operands, of(c.value)) - of(c.times);
      return c.bound === "atMost" ? excess <= 0 : excess >= 0;
    }
    case "cardinality":
      return c.values.every((value, at) => occurrences(operands, of(value)) === of(c.counts[at]));
    case "table":
      return c.rows.some((row) => row.join() === operands.join());
    case "lex": {
      const difference = c.left.map((each, at) => of(each) - of(c.right[at])).find(Boolean);
      return difference === undefined ? !c.strict : difference < 0;
    }
    case "circuit":
      return isCircuit(c.successors.map(of));
    case "cumulative": {
      const starts = c.starts.map(of);
      const runs = (at, time) => starts[at] <= time && time < starts[at] + of(c.durations[at]);
      const needAt = (time) =>
        c.needs.reduce((sum, need, at) => sum + runs(at, time) * of(need), 0);
      return starts.every((time) => needAt(time) <= of(c.capacity));
    }
    default:
      throw new Error(`no meaning for ${c.kind}`);
  }
}

function holds(constraint, of) {
  const truth = constraint.truth ? of(constraint.truth) === 1 : true;
  return constraint.half ? !truth || says(constraint, of) : truth === says(constraint, of);
}

/** Each solution's key and objective, as often as it is found. Nothing if that takes too many steps. */
export function flatSolutions(flat, steps = 300_000) {
  if (!flat) return [];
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
  const decode = decoderOf(flat);
  const found = [];
  const extend = (at) => {
    if (at === variables.length) {
      const solution = decode(flat.outputs.map(of));
      found.push(`${keyOf(solution.values)} ${solution.objective}`);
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
  return steps < 0 ? undefined : found.sort();
}
