/**
 * A model's key: the scalars of its searched encodings, each in the order that `before` compares them.
 * A swap of two members acts on it by renaming index values and entries, and sorts nothing again.
 */
import { dimensionsOf, domainOfName } from "../algebra/facts.js";
import { branchesOf, concat } from "../algebra/lists.js";
import { keyOf } from "../refine/forms/order.js";
import type { Encoding } from "../refine/layout/variables.js";
import type { Scope } from "../refine/scope.js";
import { isOp, TRUE } from "../syntax/build.js";
import { zip } from "../syntax/containers.js";
import { contains, mapChildren, mentions, same, visit } from "../syntax/traverse.js";
import type { Expr } from "../syntax/tree.js";
import type { Type } from "../syntax/types.js";
import { typedLeaves, type TypedLeaf } from "./leaves.js";

export interface Key {
  /** Lists of scalars, which are compared one after another. */
  readonly lists: readonly Expr[];
  readonly leaves: ReadonlyMap<string, TypedLeaf>;
}

/**
 * `types` has the variables that involve the symmetric types, which are `names`. A variable whose
 * representations are not all `renamable` is left out, as if it came after the whole key. The order is
 * the same whichever type is being renamed, or else the types' constraints could contradict each other.
 */
export function keyOfModel(
  encodings: readonly Encoding[],
  types: ReadonlyMap<string, Type>,
  names: ReadonlySet<string>,
  scope: Scope,
): Key {
  const keyed = [...types].flatMap(([name, type]) => {
    const encoding = encodings.find(({ variable }) => variable.name === name);
    const leaves = encoding && typedLeaves(encoding.laid, type, names);
    return leaves ? [{ list: keyOf(encoding.held, scope), leaves }] : [];
  });
  // Members as entries come first, where putting them in order of first occurrence is cheap and strong.
  const holdsMembers = ({ leaves }: (typeof keyed)[number]): number =>
    Number(leaves.some(({ entry }) => entry.kind === "unnamed" && names.has(entry.name)));
  const whole = concat(
    keyed.toSorted((a, b) => holdsMembers(b) - holdsMembers(a)).map(({ list }) => list),
  );
  const leaves = keyed.flatMap((each) => each.leaves);
  return {
    lists: branchesOf(whole) ?? [whole],
    leaves: new Map(leaves.map((each) => [each.leaf.name.name, each])),
  };
}

/** How the scalars of a key depend on the members of one type. */
export class Members {
  constructor(
    private readonly leaves: Key["leaves"],
    private readonly name: string,
  ) {}

  private isMember(type: Type | undefined): boolean {
    return type?.kind === "unnamed" && type.name === this.name;
  }

  /** The leaf that the expression is, or is an entry of. */
  leafOf(expr: Expr): TypedLeaf | undefined {
    const head = isOp(expr, "index") ? expr.args[0] : expr;
    return head.kind === "name" ? this.leaves.get(head.name) : undefined;
  }

  /** Whether it is a variable whose value is a member. */
  isEntry(expr: Expr): boolean {
    return this.isMember(this.leafOf(expr)?.entry);
  }

  hasEntries(expr: Expr): boolean {
    return contains(expr, (each) => this.isEntry(each));
  }

  /** The members by which it indexes leaves. */
  indicesIn(expr: Expr): Expr[] {
    const found: Expr[] = [];
    visit(expr, (each) => {
      const dimensions = this.leafOf(each)?.dimensions ?? [];
      const indices = isOp(each, "index") ? each.args.slice(1) : [];
      for (const [index, type] of zip(indices, dimensions))
        if (this.isMember(type) && !found.some((other) => same(other, index))) found.push(index);
    });
    return found;
  }

  /** The expression with each member that is an index, and each that is an entry, replaced. */
  mapped(expr: Expr, index: (member: Expr) => Expr, entry: (member: Expr) => Expr): Expr {
    const typed = this.leafOf(expr);
    if (!typed) return mapChildren(expr, (child) => this.mapped(child, index, entry));
    const moved = (arg: Expr, at: number): Expr =>
      this.isMember(typed.dimensions[at - 1]) ? index(arg) : arg;
    const read = expr.kind === "op" ? { ...expr, args: expr.args.map(moved) } : expr;
    return this.isMember(typed.entry) ? entry(read) : read;
  }

  /** Whether its members are variables of loops over the whole type, which it uses only as indices. */
  loopsOverIndices(scalar: Expr, position: readonly Expr[], scope: Scope): boolean {
    const rest = this.mapped(
      scalar,
      () => TRUE,
      (entry) => entry,
    );
    const whole = [...this.leaves.values()].flatMap(({ leaf, dimensions }) =>
      dimensionsOf(leaf.name, scope).filter((_, at) => this.isMember(dimensions[at])),
    );
    return this.indicesIn(scalar).every(
      (index) =>
        index.kind === "name" &&
        position.some((each) => same(each, index)) &&
        whole.every((domain) => same(domain, domainOfName(index.name, scope))) &&
        !mentions(rest, index.name),
    );
  }
}
