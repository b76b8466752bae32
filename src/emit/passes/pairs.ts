/**
 * Writes out the loops over the two or three places of a small set. `forAll i, j : int(1..2) . i < j -> p(s[i], s[j])`
 * is `p(s[1], s[2])`, and an `allDiff` of two is `!=`. A solver gets the same constraints.
 */
import { loopOf, over, single } from "../../algebra/lists.js";
import { endsOfInterval } from "../../algebra/ranges.js";
import { and, or, plus } from "../../algebra/scalars.js";
import { evaluate } from "../../evaluate/evaluate.js";
import { all, any } from "../../refine/loops/folds.js";
import type { Scope } from "../../refine/scope.js";
import { comprehension, integer, isOp, operation } from "../../syntax/build.js";
import { onlyOf } from "../../syntax/containers.js";
import { sizeOfExpr } from "../../syntax/size.js";
import {
  contains,
  isStatic,
  mapChildren,
  mapQualifier,
  substitute,
  visit,
} from "../../syntax/traverse.js";
import type { Comprehension, Expr, Operation, Qualifier } from "../../syntax/tree.js";
import { BOOL } from "../../syntax/types.js";

/** A pattern rarely names more members. It limits both the loops and their values. */
const MOST_PLACES = 4;
/** A body of up to this many nodes fits on a line twice. */
const MOST_REPEATED = 16;

/** The values of a loop over `int(1..n)`, for a small literal `n`. A domain with a name is the user's. */
function placesOf(qualifier: Qualifier): number[] | undefined {
  if (qualifier.kind !== "over" || qualifier.domain.kind !== "int") return undefined;
  const { domain } = qualifier;
  const ends = domain.alias || domain.members ? undefined : endsOfInterval(domain);
  if (ends?.low.kind !== "int" || ends.low.value !== 1 || ends.high.kind !== "int")
    return undefined;
  const length = Number(ends.high.value);
  if (length < 2 || length > MOST_PLACES) return undefined;
  return Array.from({ length }, (_, at) => at + 1);
}

/** A list's other qualifiers and its body, for each choice of places that meets the conditions between them. */
function casesOf({ qualifiers, body, index }: Comprehension): Comprehension[] {
  const loops = qualifiers.filter(placesOf);
  if (index || loops.length === 0 || loops.length > MOST_PLACES) return [];
  const names = new Set(loops.map((each) => loopOf(each).name));
  const isPlace = (expr: Expr): boolean => expr.kind === "name" && names.has(expr.name);
  const isOrdering = (each: Qualifier): boolean =>
    each.kind === "if" && each.test.kind === "op" && each.test.args.every(isPlace);
  const rest = qualifiers.filter((each) => !loops.includes(each) && !isOrdering(each));
  // Anywhere but in an index, a number would leave arithmetic undone.
  let elsewhere = 0;
  visit(comprehension(rest, body), (expr) => {
    if (isPlace(expr)) elsewhere++;
    if (isOp(expr, "index") && expr.args[0].kind === "name")
      elsewhere -= expr.args.filter(isPlace).length;
  });
  if (elsewhere > 0) return [];

  let choices = [new Map<string, number>()];
  for (const each of qualifiers) {
    if (each.kind === "if" && isOrdering(each))
      choices = choices.filter((choice) => evaluate(each.test, choice) === true);
    const places = placesOf(each);
    if (!places) continue;
    const { name } = loopOf(each);
    choices = choices.flatMap((choice) => places.map((place) => new Map(choice).set(name, place)));
  }
  if (choices.length > 2) return [];
  return choices.map((choice) => {
    const values = new Map([...choice].map(([name, place]) => [name, integer(place)]));
    const placed = (expr: Expr): Expr => substitute(expr, values);
    return comprehension(
      rest.map((each) => mapQualifier(each, placed)),
      placed(body),
    );
  });
}

/** Whether the last loop goes through the members of a given's pair. A user's own loop stays a loop. */
function readsPair({ qualifiers, body }: Comprehension, { session }: Scope): boolean {
  const last = qualifiers.at(-1);
  if (!last || !placesOf(last) || sizeOfExpr(body) > MOST_REPEATED) return false;
  const isMember = (expr: Expr): boolean => {
    if (!isOp(expr, "index") || !isStatic(expr)) return false;
    const [matrix] = expr.args;
    const key = expr.args.at(-1);
    const isLast = key?.kind === "name" && key.name === loopOf(last).name;
    return isLast && matrix.kind === "name" && session.partNames.has(matrix.name);
  };
  return qualifiers.filter(placesOf).length === 1 && contains(body, isMember);
}

function writtenFold(fold: Operation, list: Comprehension, scope: Scope): Expr | undefined {
  const cases = casesOf(list);
  const [first] = cases;
  if (!first) return undefined;
  const bodies = cases.map(({ body }) => body);
  const { qualifiers } = first;
  if (fold.op === "allDiff") {
    const isPair = cases.length === 2 && qualifiers.length === 0 && first.body.type?.kind === "int";
    return isPair ? operation("!=", bodies, BOOL) : undefined;
  }
  if (cases.length > 1 && !readsPair(list, scope)) return undefined;
  if (fold.op === "and") return all(over(qualifiers, single(and(bodies))), scope);
  if (fold.op === "or") return any(over(qualifiers, single(or(bodies))), scope);
  const term = cases.length > 1 ? plus(bodies) : first.body;
  if (qualifiers.length === 0) return term;
  if (qualifiers[0]?.kind === "if") return undefined;
  return { ...fold, args: [comprehension(qualifiers, term)] };
}

const FOLDS: readonly string[] = ["and", "or", "sum", "allDiff"];

export function withPairsWritten(expr: Expr, scope: Scope): Expr {
  const each = mapChildren(expr, (child) => withPairsWritten(child, scope));
  if (each.kind === "comprehension") {
    const only = onlyOf(casesOf(each));
    // A comprehension has to start with a loop.
    return only?.qualifiers[0]?.kind === "over" ? only : each;
  }
  if (each.kind !== "op" || !FOLDS.includes(each.op)) return each;
  const [list] = each.args;
  return (list?.kind === "comprehension" && writtenFold(each, list, scope)) || each;
}
