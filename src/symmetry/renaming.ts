/**
 * Breaks the symmetry of unnamed types: a solution may not come after its image under a renaming.
 * `full` tries every renaming, and so leaves the least solution of each class. `fast` tries only
 * the swaps of neighbours. The constraints are in core form, so they suit every representation.
 */
import { component, core, mapList } from "../check/expressions.js";
import { isIndexable } from "../check/finiteness.js";
import { statementsOf, type Specification } from "../check/specification.js";
import { evaluate, type Environment } from "../evaluate/evaluate.js";
import {
  attributeOf,
  comprehension,
  freshVariable,
  integer,
  interval,
  isCollectionDomain,
  listLiteral,
  operation,
  reference,
  tupleDomain,
  tupleOf,
  typeOf,
} from "../syntax/build.js";
import { hasFirst } from "../syntax/containers.js";
import { fail, type Span } from "../syntax/diagnostic.js";
import { freeNames } from "../syntax/traverse.js";
import type { Domain, Expr, Qualifier } from "../syntax/tree.js";
import { compound, fieldsOf, INT, isScalar, itemType } from "../syntax/types.js";
import { involves, symmetricTypes, type UnnamedType } from "./unnamed.js";

export type UnnamedBreaking = "none" | "fast" | "full";

/** `full` adds a constraint for each renaming. */
const MAX_RENAMINGS = 1000;

type Mapping = (point: Expr) => Expr;
type Renaming = ReadonlyMap<string, { readonly forwards: Mapping; readonly backwards: Mapping }>;

function renamed(
  value: Expr,
  renaming: Renaming,
  direction: "forwards" | "backwards" = "forwards",
): Expr {
  const type = typeOf(value);
  const inner = (part: Expr): Expr => renamed(part, renaming, direction);
  if (!involves(type, renaming)) return value;
  if (type.kind === "unnamed") return { ...renaming.get(type.name)![direction](value), type };
  if (type.kind === "tuple" || type.kind === "record") {
    return operation(
      "tuple",
      type.items.map((_, at) => inner(component(value, at + 1))),
      type,
    );
  }
  if (type.kind === "variant") {
    const cases = fieldsOf(type).map((field, at) => {
      const fields = [field];
      const content = inner({ ...operation("field", [value], type.items[at]), fields });
      const test = { ...operation("active", [value], { kind: "bool" }), fields };
      return comprehension([{ kind: "if", test }], {
        ...operation("variant", [content], type),
        fields,
      });
    });
    return core("the", core("concat", listLiteral(cases)));
  }
  if (type.kind !== "matrix") return operation("collect", [mapList(value, inner)], type);
  if (!involves(itemType(type, 0), renaming))
    return core("sameIndex", value, mapList(value, inner));
  const entry = (key: Expr): Expr =>
    inner(core("index", value, renamed(key, renaming, "backwards")));
  return core("sameIndex", value, mapList(core("indexSet", value), entry));
}

/**
 * A value that determines the variable's and is renamed along with it. Where there is a matrix of
 * scalars for it, the whole comparison becomes one `<=lex`.
 */
function keyOf(variable: Expr, domain: Domain): Expr {
  const tabulated = (index: Domain, entry: (key: Expr) => Expr): Expr => {
    const pattern = freshVariable("i", typeOf(index));
    const list = comprehension([{ kind: "over", pattern, domain: index }], entry(pattern));
    return { ...list, index, type: compound("matrix", typeOf(index), typeOf(list.body)) };
  };
  if (!isCollectionDomain(domain)) return variable;
  const [elements, results] = domain.items;
  if (!isIndexable(elements)) return variable;
  switch (domain.kind) {
    case "set":
    case "relation":
      return tabulated(elements, (x) => core("in", x, variable));
    case "mset":
      return tabulated(elements, (x) => core("freq", variable, x));
    case "permutation":
      return tabulated(elements, (x) => core("apply", variable, x));
    case "partition":
      return tabulated(elements, (x) =>
        tabulated(elements, (y) => core("together", core("toSet", listLiteral([x, y])), variable)),
      );
    case "function":
      if (attributeOf(domain, "total"))
        return tabulated(elements, (x) => core("apply", variable, x));
      return results && isIndexable(results)
        ? tabulated(tupleDomain(domain.items), (pair) => core("in", pair, variable))
        : variable;
    default:
      return variable;
  }
}

export function unnamedConstraints(
  spec: Specification,
  how: "fast" | "full",
): { types: UnnamedType[]; value: Expr; span: Span }[] {
  const { types } = symmetricTypes(spec);
  const names = new Set(types.map(({ name }) => name));
  const variables = statementsOf(spec, "find")
    .filter(({ domain }) => involves(typeOf(domain), names))
    .map(({ name, domain }) => keyOf(reference(name, typeOf(domain), true), domain));
  const solution = tupleOf(variables);
  const leads = (qualifiers: Qualifier[], renaming: Renaming): Expr =>
    core(
      "and",
      comprehension(
        qualifiers,
        core(".<=", solution, tupleOf(variables.map((each) => renamed(each, renaming)))),
      ),
    );
  const asInt = (point: Expr): Expr => ({ ...point, type: INT });

  if (how === "fast") {
    return types.map((type) => {
      const pattern = freshVariable("swap", INT);
      const at = (point: Expr, distance: number): Expr =>
        core("toInt", core("=", asInt(point), core("+", pattern, integer(distance))));
      const swap: Mapping = (point) =>
        core("-", core("+", asInt(point), at(point, 0)), at(point, 1));
      const domain = interval(integer(1), core("-", type.size, integer(1)));
      return {
        types: [type],
        span: type.span,
        value: leads(
          [{ kind: "over", pattern, domain }],
          new Map([[type.name, { forwards: swap, backwards: swap }]]),
        ),
      };
    });
  }
  const qualifiers: Qualifier[] = [];
  const renaming = new Map(
    types.map(({ name, size }) => {
      const points = interval(integer(1), size);
      const domain: Domain = {
        kind: "matrix",
        items: [points, points],
        type: compound("matrix", INT, INT),
      };
      const pattern = freshVariable("renaming", domain.type);
      qualifiers.push(
        { kind: "over", pattern, domain },
        { kind: "if", test: core("allDiff", pattern) },
      );
      const forwards: Mapping = (point) => core("index", pattern, asInt(point));
      const backwards: Mapping = (point) => {
        const source = freshVariable("i", INT);
        const test = core("=", forwards(source), asInt(point));
        return core(
          "the",
          comprehension(
            [
              { kind: "over", pattern: source, domain: points },
              { kind: "if", test },
            ],
            source,
          ),
        );
      };
      return [name, { forwards, backwards }];
    }),
  );
  return hasFirst(types)
    ? [{ types, span: types[0].span, value: leads(qualifiers, renaming) }]
    : [];
}

/** Refuses `full` where it would list too many renamings. Types whose size is not yet known count as 1. */
export function checkRenamings(
  spec: Specification,
  broken: readonly string[],
  parameters: Environment = new Map(),
): void {
  const known = new Map(parameters);
  const isKnown = (expr: Expr): boolean => [...freeNames(expr)].every((name) => known.has(name));
  for (const { name, value } of statementsOf(spec, "letting")) {
    if (!known.has(name) && isScalar(typeOf(value)) && isKnown(value))
      known.set(name, evaluate(value, known));
  }
  let renamings = 1;
  for (const { name, size, span } of statementsOf(spec, "unnamed").filter((each) =>
    broken.includes(each.name),
  )) {
    const members = isKnown(size) ? Number(evaluate(size, known) ?? 1) : 1;
    for (let factor = 2; factor <= members && renamings <= MAX_RENAMINGS; factor++)
      renamings *= factor;
    if (renamings <= MAX_RENAMINGS) continue;
    const message = `the symmetry group is too large to break in full: with the ${members} members of '${name}' there are more than ${MAX_RENAMINGS} renamings`;
    fail(message, span, "use --unnamed-symmetry-breaking fast");
  }
}
