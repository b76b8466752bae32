/** The neighbourhoods of one flat model: each rule of its manifest, at each site that the rule fits. */
import type { StoredNeighbourhood } from "../../../emit/manifest.js";
import type { Environment } from "../../../evaluate/evaluate.js";
import type { Random } from "../../../evaluate/random.js";
import type { Constraint } from "../../../flat/constraints.js";
import type { FlatModel } from "../../../flat/model.js";
import { sizeOf } from "../../../flat/ranges.js";
import { isOpen, type Variable } from "../../../flat/variables.js";
import {
  fittingsOf,
  type Fitted,
  type NeighbourhoodRule,
} from "../../../rules/neighbourhoods/groups.js";
import { startsWith, type Path } from "../../../rules/neighbourhoods/paths.js";
import { attributeOf } from "../../../syntax/build.js";
import { parseDomain, wholeOf } from "../../../syntax/parse/parser.js";
import { storedTemplate } from "../../../translate/derived.js";
import type { OpenedModel } from "../../../translate/model.js";
import type { Prior } from "../bandit.js";
import { Closeness } from "./closeness.js";
import { Draws, sample, stretches } from "./draws.js";
import { linksTo } from "./links.js";
import { isRelated } from "./pieces.js";
import { Sites, type Reading, type Site } from "./sites.js";

export interface Neighbourhood extends Prior {
  readonly name: string;
  /** What stays as it is, unless a round frees it. All other variables are free in every round. */
  readonly kept: readonly Variable[];
  /** Those of them that may move a little. */
  readonly loose?: ReadonlySet<Variable>;
  /** The variables of so many groups. */
  draw(size: number, read: Reading, random: Random): readonly Variable[];
}

interface Decision {
  readonly name: string;
  readonly sites: readonly Site[];
  readonly choices: readonly Variable[];
  /** How soon the model's search comes to it. A later one often just follows from the earlier ones. */
  readonly rank: number;
}

/** The promise of such a later one's neighbourhoods. */
const LATER = 0.4;

/** The logarithm of their assignments, to base 2. */
export const bitsOf = (variables: readonly Variable[]): number =>
  variables.reduce((sum, { domain }) => sum + Math.log2(Number(sizeOf(domain))), 0);

function ruleOf({ groups, ...data }: StoredNeighbourhood): NeighbourhoodRule {
  const pattern = parseDomain(wholeOf({ name: "the manifest", text: data.for }), "rule");
  return { data, pattern, groups: groups === undefined ? undefined : storedTemplate(groups) };
}

/** Times have far more values than there are tasks, unlike machines or colours. */
const holdsTimes = ({ tables }: Site): boolean =>
  tables.every((table) => {
    const [cell] = table.isPlain && table.subjects.at(-1) ? table.cellsAt(0, 0) : [];
    return !!cell && sizeOf(cell.domain) > table.slots.length;
  });

/** Whether the site's own tables can free the rule's pieces. What lies inside an entry is another site's. */
function suits({ rule, at, frees, within, groupsOf }: Fitted, site: Site): boolean {
  const subjects = site.tables.flatMap((table) => table.subjects).filter((each) => each !== null);
  const has = (place: Path, canHoldMany: boolean): boolean =>
    subjects.some(
      (each) =>
        each.length > at.length && (canHoldMany ? isRelated(each, place) : startsWith(place, each)),
    );
  if (rule.data.keeps === "nearly" && !holdsTimes(site)) return false;
  return has(frees, !!groupsOf) && (!within || has(within, false));
}

/** A rule is tried in one copy and in all, and with the other decisions kept and free. Which pays is learnt. */
function variantsOf(
  own: Decision,
  others: readonly Decision[],
  site: Site,
  fitted: Fitted,
  draws: Draws,
): Neighbourhood[] {
  const { name, keeps } = fitted.rule.data;
  const links = linksTo(
    others.flatMap(({ sites }) => sites),
    fitted.pieces,
  );
  const isFirst = others.every(({ rank }) => rank > own.rank);
  // To free all of a large decision that comes earlier is to start afresh.
  const canFreeOthers =
    isFirst || 2 * bitsOf(others.flatMap(({ choices }) => choices)) < bitsOf(own.choices);
  const loose = keeps === "nearly" ? new Set(own.choices) : undefined;
  return [...new Set([1, site.copies])].flatMap((copies) => {
    const title = `${name}(${own.name})${copies > 1 ? " throughout" : ""}`;
    const alone: Neighbourhood = {
      name: title,
      promise: isFirst ? 1 : LATER,
      kept: own.choices,
      loose,
      draw: (size, read, random) => draws.draw(size, copies, read, random).cells,
    };
    const together: Neighbourhood = {
      ...alone,
      name: `${title} with the rest kept`,
      kept: [own, ...others].flatMap(({ choices }) => choices),
      draw(size, read, random) {
        const drawn = draws.draw(size, copies, read, random);
        return [...drawn.cells, ...links(drawn.pieces, read)];
      },
    };
    return others.length === 0 ? [alone] : canFreeOthers ? [alone, together] : [together];
  });
}

/** For a model that says nothing of its variables, such as a hand-written one. */
function ofVariables({ outputs, goal }: FlatModel, closeness: Closeness): Neighbourhood[] {
  const all = outputs.filter((each) => each !== goal?.variable);
  const priced = all.filter((each) => closeness.isPriced(each));
  const kept = priced.length > 0 ? priced : all;
  const singly = kept.map((each) => [each]);
  return [
    { kept, name: "any variables", draw: (size, _, random) => sample(kept, size, random) },
    { kept, name: "adjacent variables", draw: (size, _, random) => stretches(kept, size, random) },
    {
      kept,
      name: "close variables",
      draw: (size, _, random) =>
        closeness.around(singly, size, random).flatMap((at) => kept[at] ?? []),
    },
  ];
}

/**
 * Where a set of known size is a list of its members, their order is all that keeps them apart. A model that
 * has lost that order needs these in its place.
 */
export function distinctMembers(
  flat: FlatModel,
  { variables }: OpenedModel,
  environment: Environment,
): Constraint[] {
  const sites = new Sites(flat, environment);
  return variables
    .flatMap(({ layout }) => sites.of(layout))
    .filter(
      ({ domain, copies }) => copies === 1 && domain.kind === "set" && attributeOf(domain, "size"),
    )
    .flatMap(({ tables }) => tables.filter((table) => table.isPlain && table.isNumbered))
    .map((table) => table.slots.flatMap((_, slot) => table.cellsAt(0, slot)))
    .filter((cells) => cells.every(({ sort }) => sort === "int"))
    .map((cells) => cells.map((cell) => (isOpen(cell) ? cell : cell.domain[0][0])))
    .map((operands) => ({ kind: "allDifferent", operands, strong: false }));
}

/** `environment` has the model's givens and lettings. Throws `InputError` for a faulty rule. */
export function neighbourhoodsOf(
  flat: FlatModel,
  opened: OpenedModel | undefined,
  environment: Environment,
): Neighbourhood[] {
  const closeness = new Closeness(flat);
  const rules = (opened?.manifest.neighbourhoods ?? []).map(ruleOf);
  const sites = new Sites(flat, environment);
  const decisions = (rules.length > 0 ? (opened?.variables ?? []) : [])
    .map(({ name, layout }): Decision => {
      const choices = sites.choicesOf(layout).filter(isOpen);
      const ids = new Set(choices.map(({ id }) => id));
      return {
        name,
        sites: sites.of(layout),
        choices,
        rank: flat.search.findIndex(({ id }) => ids.has(id)),
      };
    })
    .filter((each) => each.sites.length > 0 && each.choices.length > 0);
  const found = decisions.flatMap((own) => {
    const others = decisions.filter((each) => each !== own);
    return own.sites.flatMap((site) =>
      rules
        .flatMap((rule) => fittingsOf(rule, site.domain))
        .filter((fitted) => suits(fitted, site))
        .flatMap((fitted) =>
          variantsOf(own, others, site, fitted, new Draws(site, fitted, environment, closeness)),
        ),
    );
  });
  return found.length > 0 ? found : ofVariables(flat, closeness);
}
