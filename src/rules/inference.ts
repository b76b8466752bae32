/**
 * The attributes that a domain implies without stating them, as core expressions over its own
 * bounds. They hold of every value of the domain, but need not be tight.
 */
import { isFinite, isIndexable } from "../check/finiteness.js";
import { LimitExceeded } from "../evaluate/arithmetic.js";
import { countValues } from "../evaluate/enumerate.js";
import { evaluate, ground } from "../evaluate/evaluate.js";
import { factsOf, relativeOf } from "../syntax/attributes.js";
import { attributeOf, domainAsSet, integer, listLiteral, operation } from "../syntax/build.js";
import { cached } from "../syntax/containers.js";
import type { Operator } from "../syntax/operators.js";
import { contains, domainContains } from "../syntax/traverse.js";
import type { CollectionDomain, Domain, Expr } from "../syntax/tree.js";
import { INT } from "../syntax/types.js";

const ZERO = integer(0);
const ONE = integer(1);
const TWO = integer(2);
const built = new WeakSet<Expr>();
const mark = (expr: Expr): Expr => (built.add(expr), expr);

/** Whether the node was built here, and so is not yet simplified. */
export const isImplied = (expr: Expr): boolean => built.has(expr);

const int = (op: Operator, ...args: Expr[]): Expr => mark(operation(op, args, INT));
const least = (...args: Expr[]): Expr => int("min", mark(listLiteral(args)));
const most = (...args: Expr[]): Expr => int("max", mark(listLiteral(args)));
/** Defined whatever the operands are. */
const power = (base: Expr, exponent: Expr): Expr =>
  int("**", most(ONE, base), most(ZERO, exponent));
const isName = (expr: Expr): boolean => expr.kind === "name";

/** Up to this many values, a constant domain is counted by listing it. */
const COUNTABLE = 300;

const counts = new WeakMap<Domain, { exact?: Expr; bound: Expr }>();

function constantValue(expr: Expr): number {
  try {
    return contains(expr, isName) ? Infinity : Number(evaluate(expr, new Map()) ?? Infinity);
  } catch (error) {
    if (error instanceof LimitExceeded) return Infinity;
    throw error;
  }
}

function countsOf(domain: Domain): { exact?: Expr; bound: Expr } {
  return cached(counts, domain, () => {
    const bound = isIndexable(domain) ? int("size", domainAsSet(domain)) : estimateCount(domain);
    const small =
      !isIndexable(domain) && !domainContains(domain, isName) && constantValue(bound) <= COUNTABLE;
    const values = small && ground(domain, new Map());
    const exact = isIndexable(domain) ? bound : values ? integer(countValues(values)) : undefined;
    return { exact, bound: exact ?? bound };
  });
}

const exactCount = (domain: Domain): Expr | undefined =>
  isFinite(domain) ? countsOf(domain).exact : undefined;

/** At least the number of values in a finite domain. */
export const countBound = (domain: Domain): Expr => countsOf(domain).bound;

function estimateCount(domain: Domain): Expr {
  if (!("items" in domain)) return int("size", domainAsSet(domain));
  const inner = domain.items.map(countBound);
  const [first, second] = inner as [Expr, Expr];
  if (!("attributes" in domain)) {
    if (domain.kind === "matrix") return power(second, first);
    if (inner.length === 0) return ONE;
    return int(domain.kind === "variant" ? "+" : "*", ...inner);
  }
  const size = attributeOf(domain, "size")?.value;
  const longest = size ?? attributeOf(domain, "maxSize")?.value;
  const lists = (length: Expr): Expr => power(size ? first : int("+", first, ONE), length);
  switch (domain.kind) {
    case "set":
    case "relation": {
      const k = size?.kind === "int" ? Number(size.value) : 0;
      if (k < 1 || k > 6) {
        const byLists = longest && lists(longest);
        const byFlags = power(TWO, first);
        return byLists && constantValue(byFlags) >= constantValue(byLists) ? byLists : byFlags;
      }
      const factors = Array.from({ length: k }, (_, at) => int("-", first, integer(at)));
      return int("/", int("*", ...factors), int("factorial", integer(k)));
    }
    case "mset":
      return longest ? lists(longest) : power(int("+", implied(domain, "maxOccur")!, ONE), first);
    case "sequence":
      return lists(implied(domain, "maxSize")!);
    case "function":
      return power(attributeOf(domain, "total") ? second : int("+", second, ONE), first);
    case "permutation":
      return int("factorial", first);
    case "partition":
      return int("factorial", attributeOf(domain, "complete") ? first : int("+", first, ONE));
  }
}

/** A stated bound, lowered to the number of values where both are constants. */
function capped(bound: Expr, elements: Domain): Expr {
  const count = bound.kind === "int" ? exactCount(elements) : undefined;
  return count && constantValue(count) < constantValue(bound) ? count : bound;
}

/** The stated or implied value of an attribute. Exact attributes such as `size` are never implied. */
export function implied(domain: CollectionDomain, name: string): Expr | undefined {
  const stated = (each: string): Expr | undefined => attributeOf(domain, each)?.value;
  // A negative lower bound says nothing, and a negative `maxOccur` still admits the empty multiset.
  const clamped = (factsOf(name).limits?.bound === "min" || name === "maxOccur") && stated(name);
  const own = clamped ? most(ZERO, clamped) : (stated(name) ?? stated(relativeOf(name, "exact")));
  const elements = domain.items[0];
  const count = isFinite(elements) ? () => countBound(elements) : () => undefined;
  switch (name) {
    case "minSize":
      return (
        own ??
        ((domain.kind === "function" && attributeOf(domain, "total") && exactCount(elements)) ||
          ZERO)
      );
    case "maxSize": {
      if (domain.kind === "sequence" && !attributeOf(domain, "injective")) return own;
      if (domain.kind !== "mset")
        return own && stated(name) ? capped(own, elements) : (own ?? count());
      const times = stated("maxOccur");
      const values = own ? undefined : count();
      return own ?? (times && values && int("*", most(ZERO, times), values));
    }
    case "maxOccur":
      return own ?? implied(domain, "maxSize");
    case "maxDistinct": {
      const size = stated("maxSize") ?? stated("size");
      const values = exactCount(elements);
      return size ? (values ? least(size, values) : size) : count();
    }
    case "minOccur":
    case "minNumParts":
      return own ?? ZERO;
    case "minPartSize":
      return own ? most(ONE, own) : ONE;
    case "maxPartSize":
      return own ?? implied(domain, "maxSize");
    case "maxNumParts": {
      const size = own ? undefined : implied(domain, "maxSize");
      return own ?? (size && int("/", size, implied(domain, "minPartSize")!));
    }
    default:
      return own;
  }
}
