/** Checks a global's forms against its meaning: both where that is true, and where it is false. */
import { countValues, product, valuesOf } from "../../../evaluate/enumerate.js";
import { evaluate, ground, holds, type Environment } from "../../../evaluate/evaluate.js";
import type { Ground } from "../../../evaluate/ground.js";
import { inDomain } from "../../../evaluate/membership.js";
import { equal, hasItems, type Value } from "../../../evaluate/values.js";
import { formsOf, type Forms } from "../../../globals/forms.js";
import type { Helper } from "../../../globals/helpers.js";
import { shapesOf } from "../../../globals/operands.js";
import { TRUE, typeOf } from "../../../syntax/build.js";
import { zip } from "../../../syntax/containers.js";
import type { Span } from "../../../syntax/diagnostic.js";
import { isSearch, TARGETS, type Form, type Global } from "../../../syntax/globals.js";
import { mapDomain, visit } from "../../../syntax/traverse.js";
import type { Expr } from "../../../syntax/tree.js";
import { BOOL, INT } from "../../../syntax/types.js";
import { fact, isEmpty, onInstance, refute, type Reach, type Tally } from "../outcome.js";
import { helperWithSlack, slackOf, withSlack, type Sources } from "./bounds.js";
import { assignChecked } from "./helpers.js";
import { rowsFor, type Row } from "./rows.js";

/** At the usual effort. It is enough for the mutants in test/globals, and takes about 0.1 s for each form. */
const ROWS = 1500;

export const placeOfForm = ({ source }: Global, { at }: Form): Span => ({
  source,
  start: at,
  end: at + 1,
});

/** Each form, with the name that a verdict gives it. One that several solvers share is listed once. */
export function namedForms({ data }: Global): [name: string, form: Form][] {
  const numbered = (key: string, forms: readonly Form[] = []): [string, Form][] =>
    forms.map((form, at) => [`${data.name}, ${key}${forms.length > 1 ? ` ${at + 1}` : ""}`, form]);
  const all = [
    ...numbered("simplify", data.simplify),
    ...numbered("decompose", data.decompose),
    ...numbered("implies", data.implies),
    ...numbered("search", data.search),
    ...TARGETS.flatMap((target) => numbered(target, data.native[target])),
  ];
  return all.filter(([, { at }], place) => all.findIndex(([, other]) => other.at === at) === place);
}

const countOf = (domain: Ground): number =>
  domain.kind === "matrix"
    ? countOf(domain.items[1]) ** countValues(domain.items[0])
    : countValues(domain);

/** Of every so many rows, one has bounds that lie further apart than any number in the guard, up to this. */
const WIDE = { every: 25, most: 10_000 };

function* pastConstants(rows: Iterable<Row>, guard: Expr): Generator<Row> {
  let widest = 0;
  visit(guard, (each) => {
    if (each.kind === "int" && each.value <= WIDE.most)
      widest = Math.max(widest, Number(each.value));
  });
  let count = 0;
  for (const row of rows) {
    const isWide = widest > 5 && ++count % WIDE.every === 0;
    yield isWide ? { ...row, slacks: row.slacks.map((slack) => slack && widest) } : row;
  }
}

/** A form whose bounds depend on the slacks in the environment. */
class Slackened {
  readonly when: Expr;
  readonly defined: Helper[];
  readonly free: Helper[];
  readonly into: Expr;

  constructor(
    private readonly forms: Forms,
    form: Form,
  ) {
    const names = forms.global.data.operands.map(({ name }) => name);
    const sources: Sources = new Map(names.map((name) => [name, [name]]));
    const { helpers, into } = forms.form(form);
    for (const { name } of helpers) sources.set(name, names);
    const own = helpers.map((helper) => helperWithSlack(helper, sources));
    this.when = withSlack(forms.test(form.when) ?? TRUE, sources);
    this.defined = own.filter(({ value }) => value);
    this.free = own.filter(({ value }) => !value);
    this.into = withSlack(into, sources);
  }

  assignHelpers(environment: Environment, describe: () => string[]): void {
    for (const helper of this.defined)
      assignChecked(helper, this.forms.global.source, environment, describe);
  }
}

/** One global, and its meaning on each row of operands. */
export class Trial {
  readonly forms: Forms;
  private readonly meaning: Slackened;

  constructor(
    readonly global: Global,
    private readonly reach: Reach,
  ) {
    this.forms = formsOf(global);
    this.meaning = new Slackened(this.forms, global.data.meaning);
  }

  rows(): Iterable<Row> {
    const { effort, size } = this.reach;
    return rowsFor(shapesOf(this.global.data), ROWS * effort, Math.min(size, 5 + effort));
  }

  enter({ operands, slacks }: Row): Environment {
    const environment: Environment = new Map();
    for (const [at, { name }] of this.global.data.operands.entries())
      environment.set(name, operands[at]).set(slackOf(name), slacks[at] ?? 0);
    return environment;
  }

  describe({ operands, slacks }: Row): string[] {
    return zip(this.global.data.operands, this.forms.types).map(([{ name }, type], at) => {
      const known = slacks[at] ? `, and is known only to within ${slacks[at]}` : "";
      return fact(name, operands[at], type) + known;
    });
  }

  isRequired(environment: Environment): boolean {
    return holds(this.forms.requires ?? TRUE, environment);
  }

  /** Its value. It is undefined where `requires` is false. */
  valueOn(row: Row): Value | undefined {
    const environment = this.enter(row);
    this.meaning.assignHelpers(environment, () => this.describe(row));
    const value = this.isRequired(environment)
      ? evaluate(this.meaning.into, environment)
      : undefined;
    const { result, requires } = this.forms;
    if (!result || (requires && value === undefined)) return value;
    const sources: Sources = new Map(this.global.data.operands.map(({ name }) => [name, [name]]));
    const domain = ground(
      mapDomain(result, (end) => withSlack(end, sources)),
      environment,
    );
    if (value !== undefined && domain && inDomain(value, domain)) return value;
    const lines = [...this.describe(row), fact("its value", value, INT)];
    const place = placeOfForm(this.global, this.global.data.meaning);
    return refute(`'${this.global.data.name}' has no value in its 'result'`, place, lines);
  }

  /** The assignments to a form's free helpers under which it holds, up to two. Nothing if there are too many to try. */
  private solutions(form: Slackened, environment: Environment): string[][] | undefined {
    const domains = form.free.map(({ domain }) => ground(domain, environment));
    const count = domains.reduce((all, each) => all * (each ? countOf(each) : 0), 1);
    if (count > this.reach.assignments / 8) return undefined;
    const found: string[][] = [];
    for (const values of product(domains.map((each) => (each ? valuesOf(each) : [])))) {
      for (const [{ name }, value] of zip(form.free, values)) environment.set(name, value);
      if (!holds(form.into, environment)) continue;
      found.push(zip(form.free, values).map(([h, value]) => fact(h.name, value, typeOf(h.domain))));
      if (found.length > 1) break;
    }
    return found;
  }

  check(name: string, form: Form, tally: Tally): void {
    const own = new Slackened(this.forms, form);
    const place = placeOfForm(this.global, form);
    const type = this.global.data.result ? INT : BOOL;
    for (const row of pastConstants(this.rows(), own.when)) {
      const describe = (): string[] => this.describe(row);
      onInstance(describe, () => {
        const environment = this.enter(row);
        if (!holds(own.when, environment)) return;
        const isRequired = this.isRequired(environment);
        // A native form is used only where the global has to hold.
        const isNative = ![this.global.data.simplify, this.global.data.decompose]
          .flat()
          .includes(form);
        if (isRequired || !isNative) own.assignHelpers(environment, describe);
        if (!isRequired) return;
        // Any order is a sound one, so only its helpers can be wrong.
        if (isSearch(this.global, form)) return void tally.cases++;
        const solutions = own.free.length > 0 ? this.solutions(own, environment) : [];
        if (!solutions) return;
        if (solutions[1]) {
          const lines = [...describe(), ...solutions.flat()];
          refute(`'${name}' leaves its helpers more than one value`, place, lines);
        }
        const found = own.free.length > 0 ? solutions.length > 0 : evaluate(own.into, environment);
        const expected = this.valueOn({ ...row, slacks: [] });
        tally.cases++;
        const isImplied = this.global.data.implies.includes(form);
        const isIdle = isImplied && !expected;
        if (isIdle || row.operands.filter(hasItems).every(isEmpty)) tally.trivial++;
        if (isIdle) return;
        if (
          found === undefined || expected === undefined
            ? found === expected
            : equal(found, expected)
        )
          return;
        const sides = [fact("the meaning", expected, type), fact("the form", found, type)];
        const fault = isImplied ? "does not follow from" : "differs from";
        refute(`'${name}' ${fault} the global's meaning`, place, [...describe(), ...sides]);
      });
    }
    tally.sampled++;
  }
}
