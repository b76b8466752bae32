/** Stands a matrix of scalars for a collection, so that comparing it with its image is one `<=lex`. */
import { core } from "../check/expressions.js";
import { isIndexable } from "../check/finiteness.js";
import {
  attributeOf,
  comprehension,
  freshVariable,
  integer,
  isCollectionDomain,
  listLiteral,
  tupleOf,
  typeOf,
} from "../syntax/build.js";
import type { Domain, Expr } from "../syntax/tree.js";
import { compound } from "../syntax/types.js";

type Entry = (member: Expr) => Expr;

function tabulated(index: Domain, entry: Entry): Expr {
  const pattern = freshVariable("i", typeOf(index));
  const list = comprehension([{ kind: "over", pattern, domain: index }], entry(pattern));
  return { ...list, index, type: compound("matrix", typeOf(index), typeOf(list.body)) };
}

/** A set of this many members has too many entries for each of its values. */
const TOO_MANY_POINTS = 4;

/**
 * Makes tables with a dimension for each member of a small set. Repeats give the smaller sets, but for the
 * empty one. That needs no entry if no renaming changes what is said of it, as `isEmptyFixed` claims.
 */
function overSmallSets(sets: Domain, isEmptyFixed: boolean): ((entry: Entry) => Expr) | undefined {
  if (sets.kind !== "set") return undefined;
  const bound = isEmptyFixed ? attributeOf(sets, "maxSize") : undefined;
  const size = (attributeOf(sets, "size") ?? bound)?.value;
  if (size?.kind !== "int" || !isIndexable(sets.items[0])) return undefined;
  if (size.value < 1 || size.value >= TOO_MANY_POINTS) return undefined;
  const table = (points: readonly Expr[], entry: Entry): Expr =>
    points.length === Number(size.value)
      ? entry(core("toSet", listLiteral(points)))
      : tabulated(sets.items[0], (point) => table([...points, point], entry));
  return (entry) => table([], entry);
}

/** A value that is renamed along with the variable, and tells it from its images. At worst it is the variable. */
export function tableFor(variable: Expr, domain: Domain): Expr {
  if (domain.kind === "matrix" && isCollectionDomain(domain.items[1]))
    return tabulated(domain.items[0], (i) => tableFor(core("index", variable, i), domain.items[1]));
  if (!isCollectionDomain(domain)) return variable;
  const [elements, results] = domain.items;
  const isExact = isIndexable(elements);
  const table = isExact
    ? (entry: Entry) => tabulated(elements, entry)
    : overSmallSets(elements, domain.kind === "set");
  if (!table) return variable;
  switch (domain.kind) {
    case "set":
    case "relation":
      // With members before gaps, the order is the language's own.
      if (!isExact) return table((x) => core("!", core("in", x, variable)));
      return table((x) => core("in", x, variable));
    case "mset":
      return table((x) => core("freq", variable, x));
    case "permutation":
      return table((x) => core("apply", variable, x));
    case "partition":
      return table((x) =>
        table((y) => core("together", core("toSet", listLiteral([x, y])), variable)),
      );
    case "function": {
      const isTotal = attributeOf(domain, "total") !== undefined;
      if (isTotal && isExact && results)
        return table((x) => tableFor(core("apply", variable, x), results));
      if (!results || !isIndexable(results)) return variable;
      const type = typeOf(results);
      if (isTotal && (type.kind === "int" || type.kind === "enum"))
        return table((x) =>
          core("catchUndef", core("apply", variable, x), { ...integer(0), type }),
        );
      if (isTotal && type.kind === "bool") return table((x) => core("apply", variable, x));
      return table((x) => tabulated(results, (y) => core("in", tupleOf([x, y]), variable)));
    }
    default:
      return variable;
  }
}
