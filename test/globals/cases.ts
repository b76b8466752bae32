/** Small random problems with one global each, and their solutions by its oracle. */
import { pick, seeded } from "../../src/evaluate/random.js";
import { ORACLES } from "./oracles.js";

const MOST_ASSIGNMENTS = 4000;

/** An operand is a tree of lists. Each leaf has its text, and its value under an assignment. */
class Drawer {
  finds = [];
  givens = [];
  assignments = 1;

  constructor(random, hasGivens) {
    this.random = random;
    this.hasGivens = hasGivens;
    this.first = this.pick([1, 1, 0, 3]);
    // Half of the cases have operands that a solver's own propagator takes.
    this.oddness = this.pick([0, 0, 0.15, 0.3]);
  }

  pick = (items) => pick(items, this.random);
  between = (low, high) => low + Math.floor(this.random() * (high - low + 1));
  isOdd = () => this.random() < this.oddness;
  size = (low, high) => Math.max(this.between(low, high), this.between(low, high));
  indexed = (items) => Object.assign([...items], { first: this.first });

  constant(value) {
    if (!this.hasGivens || this.random() < 0.5) return { text: `${value}`, value: () => value };
    const text = `g${this.givens.length}`;
    this.givens.push([text, value]);
    return { text, value: () => value };
  }

  fresh(low, high) {
    if (this.assignments * (high - low + 1) > MOST_ASSIGNMENTS)
      return this.constant(this.between(low, high));
    const text = `v${this.finds.length}`;
    this.finds.push({ name: text, low, high });
    this.assignments *= high - low + 1;
    return { text, value: (values) => values[text] };
  }

  variable(low, high) {
    if (!this.isOdd()) return this.fresh(low, high);
    const { name } = this.pick(this.finds) ?? {};
    const kind = this.pick(["wide", "constant", "shared", "shifted", "partial"]);
    if (kind === "constant") return this.constant(this.between(low, high));
    if (kind === "wide" || !name) return this.fresh(low - 1, high + 1);
    if (kind === "shared") return { text: name, value: (values) => values[name] };
    if (kind === "shifted") return { text: `${name} + 1`, value: (values) => values[name] + 1 };
    const value = (values) => (values[name] ? Math.floor(2 / values[name]) : undefined);
    return { text: `2 / ${name}`, value };
  }

  list = (size, draw) => Array.from({ length: size }, draw);
  variables = (size, low, high) => this.list(size, () => this.variable(low, high));

  amount(low, high, isChosen = this.random() < 0.25) {
    if (isChosen) return this.variable(low, Math.min(high, low + 2));
    return this.constant(this.isOdd() ? this.between(low - 1, high + 1) : this.between(low, high));
  }

  amounts(size, low, high) {
    const areChosen = this.random() < 0.25;
    return this.list(size, () => this.amount(low, high, areChosen && this.random() < 0.6));
  }

  rows = (count, width, low, high) =>
    this.list(count, () =>
      this.list(width, () => this.amount(low, high, this.isOdd() && this.isOdd())),
    );

  flags = (size) =>
    this.list(size, () => {
      const { text, value } = this.fresh(0, 1);
      return { text: `${text} = 1`, value: (values) => value(values) === 1 };
    });

  needs(size) {
    if (this.random() < 0.7) return this.amounts(size, this.pick([0, 1]), 3);
    return this.flags(size).map(({ text, value }) => {
      const need = this.between(1, 2);
      return { text: `${need} * toInt(${text})`, value: (values) => need * value(values) };
    });
  }
}

function show(operand) {
  if (!Array.isArray(operand)) return operand.text;
  const { first = 1, length } = operand;
  const index = first === 1 ? "" : `; int(${first}..${first + length - 1})`;
  return `[${operand.map(show).join(", ")}${index}]`;
}

const valueOf = (operand, values) =>
  Array.isArray(operand) ? operand.map((each) => valueOf(each, values)) : operand.value(values);

function* assignmentsOf([find, ...rest], values = {}) {
  if (!find) return yield values;
  for (let value = find.low; value <= find.high; value++)
    yield* assignmentsOf(rest, { ...values, [find.name]: value });
}

/** Without `hasGivens` the text is Essence′ too. `aim` weighs the variables, for an objective. */
export function caseOf(name, seed, hasGivens) {
  const d = new Drawer(seeded(seed * 7919 + 13), hasGivens);
  const { draw, holds, written = (texts) => `${name}(${texts.join(", ")})` } = ORACLES[name];
  const place = d.pick(["outright", "outright", "outright", "negated", "reified"]);
  const flag = place === "reified" ? d.fresh(0, 1) : undefined;
  const operands = draw(d);
  const global = written(operands.map(show));
  const constraint = flag
    ? `${flag.text} = toInt(${global})`
    : place === "negated"
      ? `!(${global})`
      : global;
  const isSolution = (values) => {
    const own = valueOf(operands, values);
    const truth = !own.flat(2).includes(undefined) && holds(own, d.first);
    return flag ? flag.value(values) === Number(truth) : truth === (place === "outright");
  };
  const weights = d.finds.map(() => d.pick([-3, -1, 1, 2, 5]));
  const solutions = [...assignmentsOf(d.finds)].filter(isSolution).map(Object.values);
  const lines = [
    ...d.givens.map(([given]) => `given ${given} : int(-2..9)`),
    ...d.finds.map((find) => `find ${find.name} : int(${find.low}..${find.high})`),
  ];
  return {
    text: (aim) => {
      const sum = d.finds.map((find, at) => `${weights[at]} * ${find.name}`).join(" + ") || "0";
      return [...lines, ...(aim ? [`minimising ${sum}`] : []), `such that ${constraint}`].join(
        "\n",
      );
    },
    parameters: d.givens.map(([given, value]) => `letting ${given} be ${value}`).join("\n"),
    solutions: solutions.map(String).sort(),
    best:
      solutions.length === 0
        ? undefined
        : Math.min(
            ...solutions.map((values) =>
              values.reduce((sum, value, at) => sum + value * weights[at], 0),
            ),
          ),
  };
}
