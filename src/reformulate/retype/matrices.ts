/**
 * A matrix of scalars is the total function from its index values to its entries. So it has that function's
 * choices and implied constraints, and no rule has to be written twice. Choice 0 is the matrix as declared.
 */
import { planChannel, type Tie } from "../../refine/layout/channels.js";
import { valueOfLayout, type Laid } from "../../refine/layout/layouts.js";
import { nthChoices, numberOf, type Candidate, type Menu } from "../../refine/layout/options.js";
import type { Encoding, Follower, Variable } from "../../refine/layout/variables.js";
import type { Scope } from "../../refine/scope.js";
import { leavesOf, type Layout } from "../../rules/layout.js";
import { constantEnds } from "../../rules/match-domain.js";
import { isForVariables } from "../../rules/rule-set.js";
import { onlyOf, zip } from "../../syntax/containers.js";
import { same } from "../../syntax/traverse.js";
import type { Domain } from "../../syntax/tree.js";
import type { Subject } from "../facts.js";
import { entriesOf } from "./restate.js";
import { seenAsFunction, withChoices, type Declare, type Widened } from "./widening.js";

export const isPlainMatrix = (domain: Domain): boolean =>
  domain.kind === "matrix" && ["int", "bool"].includes(entriesOf(domain).kind);

/** Whether it keeps the function as one matrix of its results, which is what was declared. */
function isTable({ parts, domain, representation }: Candidate): boolean {
  const part = onlyOf([...parts.values()]);
  return (
    !isForVariables(representation) &&
    representation.structure.size === 0 &&
    part?.kind === "matrix" &&
    same(part.items[0], domain.items[0]) &&
    same(part.items[1], domain.items[1])
  );
}

/** Such an entry is one flag already, and another encoding would only have more. */
function hasTwoValues(entries: Domain): boolean {
  const [low, high] = constantEnds(entries) ?? [0, Infinity];
  return entries.kind === "bool" || Number(high) - Number(low) < 2;
}

/** With a flag for each of this many values, a few entries already fill a model. */
const TOO_MANY_VALUES = 10_000;

function hasTooManyValues(entries: Domain): boolean {
  const [low, high] = constantEnds(entries) ?? [0, 0];
  return Number(high) - Number(low) >= TOO_MANY_VALUES;
}

/** The declared matrix's own Essence′ variable, seen as the function's table. Channel rules then fit it. */
function laidAsTable(declared: Laid, candidate: Candidate): Laid {
  const { representation, domain, bindings } = candidate;
  const tables = leavesOf(declared.layout).map((entry): Layout => ({
    kind: "matrix",
    index: domain.items[0],
    entry,
  }));
  const parts = new Map(zip([...candidate.parts.keys()], tables));
  const layout: Layout = { kind: "collection", representation, domain, bindings, parts };
  return {
    ...declared,
    layout,
    chosen: new Map([[layout, { candidate, inner: [] }]]),
    symmetries: new Map([[layout, []]]),
    depths: new Map([[layout, 0]]),
  };
}

export function widened(
  declared: Variable,
  matrix: Subject,
  declare: Declare,
  scope: Scope,
): Widened {
  const seen = seenAsFunction(declared, matrix, scope);
  const asFunction = declare(seen.domain, (menu, inner) => [...menu, ...seen.earned(menu, inner)]);
  const offered = asFunction.menus.flat();
  const table = offered.find(isTable);
  if (!table) return { variable: declared, consequences: () => [] };

  const isFlags = hasTwoValues(entriesOf(declared.domain));
  let seenAsTable: Encoding | undefined;
  const asTable = (): Encoding => {
    if (seenAsTable) return seenAsTable;
    const plain = declared.encoding(0n);
    const laid = laidAsTable(plain.laid, table);
    return (seenAsTable = { ...plain, laid, held: valueOfLayout(laid, scope) });
  };
  const consequences = (outer: Scope) => (isFlags ? [] : seen.consequences(asTable().held, outer));

  const staysTable = isFlags || hasTooManyValues(entriesOf(declared.domain));
  const others = offered.filter(
    (each) => each !== table && (isForVariables(each.representation) || !staysTable),
  );
  if (others.length === 0) return { variable: declared, consequences };
  const menus: Menu[] = [[table, ...others]];
  const numberAsFunction = (number: bigint): bigint =>
    numberOf(asFunction.menus, nthChoices(menus, number));

  const encode = (number: bigint): Encoding =>
    number === 0n
      ? declared.encoding(0n)
      : seen.asMatrix(asFunction.encoding(numberAsFunction(number)));
  const follow = (number: bigint, leader: Encoding): Follower => {
    const leading = leader.number === 0n ? asTable() : leader;
    if (number === 0n) {
      const { laid, held } = asTable();
      const { tie } = planChannel(leading.laid, laid, scope);
      const tied: Tie = (leaders, _, inner) => tie(leaders, held, inner);
      return { ...encode(0n), link: { leader, tie: tied, borrows: false } };
    }
    const own = asFunction.follower(numberAsFunction(number), leading);
    const tie: Tie = (_, held, inner) => own.link.tie(leading.held, held, inner);
    return { ...seen.asMatrix(own), link: { ...own.link, leader, tie } };
  };
  return { variable: withChoices(declared, menus, encode, follow), consequences };
}
