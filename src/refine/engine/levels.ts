/** The least of given values over the candidates that the search picks, as the rule for `leastWhere` has it. */
import { domainOfName } from "../../algebra/facts.js";
import { entering, loopOf } from "../../algebra/lists.js";
import { endsOfInterval } from "../../algebra/ranges.js";
import { and, negate } from "../../algebra/scalars.js";
import {
  comprehension,
  domainAsSet,
  operation,
  reference,
  tupleOf,
  typeOf,
} from "../../syntax/build.js";
import { onlyOf } from "../../syntax/containers.js";
import { freeNames, isStatic, substitute } from "../../syntax/traverse.js";
import type { Domain, Expr, Qualifier } from "../../syntax/tree.js";
import { compound, INT } from "../../syntax/types.js";
import { table } from "../forms/matrices.js";
import { takesHelpers } from "../globals/helpers.js";
import { mayBeUndefined, total } from "../loops/partiality.js";
import { unchecked, unpinnable, type Scope } from "../scope.js";
import { isClosed, parameterIn } from "../givens/derived.js";

/** Whether it is one range, which is the same and defined wherever it stands. */
function isFixedRange(domain: Domain, scope: Scope): boolean {
  const ends = endsOfInterval(domain);
  return (
    ends !== undefined &&
    isClosed(domainAsSet(domain), scope) &&
    ![ends.low, ends.high].some((end) => mayBeUndefined(end, scope))
  );
}

/**
 * Nothing unless the list is one loop whose items the parameters give, for each value of one loop around it.
 * Without such a loop there is only one list, and sorting it gains little.
 */
export function byLevels(op: "min" | "max", list: Expr, outer: Scope): Expr | undefined {
  if (list.kind !== "comprehension" || !isStatic(list.body) || !takesHelpers(outer))
    return undefined;
  const [loop, ...conditions] = list.qualifiers;
  const tests = conditions.flatMap((each) => (each.kind === "if" ? each.test : []));
  if (loop?.kind !== "over" || tests.length < conditions.length || tests.every(isStatic))
    return undefined;
  const scope = { ...unchecked(unpinnable(outer)), posted: false };
  const anywhere = { ...scope, known: undefined };
  const given = comprehension(
    [loop, ...conditions.filter((each) => each.kind === "if" && isStatic(each.test))],
    list.body,
  );
  const { symbols } = scope;
  const name = onlyOf(
    [...freeNames(given)].filter(
      (each) => !symbols.domains.has(each) && !symbols.definitions.has(each),
    ),
  );
  const keys = name === undefined ? undefined : domainOfName(name, scope);
  const candidate = loopOf(loop);
  if (!name || !keys || ![keys, candidate.domain].every((each) => isFixedRange(each, anywhere)))
    return undefined;
  if (!parameterIn([list.body], scope)) return undefined;

  const key = reference(name, INT);
  const qualifiers: Qualifier[] = [
    { kind: "over", pattern: key, domain: keys },
    ...given.qualifiers,
  ];
  const value = total(list.body, qualifiers.reduce(entering, anywhere));
  const signed = (each: Expr): Expr => (op === "min" ? each : negate(each));
  const place = tupleOf([key, candidate.variable]);
  const pairs = comprehension(qualifiers, tupleOf([place, signed(value)]));
  const values = {
    ...operation("collect", [pairs], compound("function", typeOf(place), INT)),
    spelling: "asFunction",
  };
  const guard = and(tests.filter((test) => !isStatic(test)));
  const holds = table(candidate.domain, scope, (at) =>
    substitute(guard, new Map([[candidate.name, at]])),
  );
  const operands = [values, key, domainAsSet(keys), domainAsSet(candidate.domain), holds];
  return signed(scope.rewriter.apply("leastWhere", operands, scope));
}
