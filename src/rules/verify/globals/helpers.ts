/** Checks that each helper variable has a value in its domain, whatever the operands are. */
import { countValues } from "../../../evaluate/enumerate.js";
import { evaluate, ground, type Environment } from "../../../evaluate/evaluate.js";
import { assignHelper } from "../../../evaluate/globals.js";
import type { Ground } from "../../../evaluate/ground.js";
import { inDomain } from "../../../evaluate/membership.js";
import type { Helper } from "../../../globals/helpers.js";
import { typeOf } from "../../../syntax/build.js";
import type { Source } from "../../../syntax/diagnostic.js";
import { fact, refute } from "../outcome.js";

const entriesOf = (domain: Ground): Ground =>
  domain.kind === "matrix" ? entriesOf(domain.items[1]) : domain;

/** Gives it that value in the environment. `operands` describes the case, for a counterexample. */
export function assignChecked(
  helper: Helper,
  source: Source,
  environment: Environment,
  operands: () => string[],
): void {
  const { name, data } = helper;
  assignHelper(helper, environment, { evaluate, ground });
  const value = environment.get(name);
  const domain = ground(helper.domain, environment);
  const isInside = value !== undefined && domain && inDomain(value, domain);
  // Under a loop, an empty matrix may be padded with entries.
  if (isInside && countValues(entriesOf(domain)) > 0) return;
  const fault =
    value === undefined
      ? "is undefined"
      : isInside
        ? "has an empty domain"
        : "lies outside its domain";
  refute(
    `the helper '${name}' ${fault}`,
    { source, start: data.at, end: data.at + name.length },
    [...operands(), fact(name, value, typeOf(helper.domain))],
    "it needs a value even where the constraint is false, since that may stand under a negation",
  );
}
