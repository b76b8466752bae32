/** A declared variable or parameter, with its choices of representation. */
import { cellsOf } from "../../algebra/estimate.js";
import type { Value } from "../../evaluate/values.js";
import { NEW } from "../../rules/format.js";
import { isCollectionDomain } from "../../syntax/build.js";
import { cached } from "../../syntax/containers.js";
import { fail, type Span } from "../../syntax/diagnostic.js";
import { showDomain } from "../../syntax/print/printer.js";
import type { Domain, Expr } from "../../syntax/tree.js";
import type { Scope } from "../scope.js";
import { bindingsOf, seenValue } from "../templates.js";
import { planChannel, type Tie } from "./channels.js";
import { declareLeaves, layOut, valueOfLayout, type Laid, type Purpose } from "./layouts.js";
import { lightest } from "./lightest.js";
import {
  countOf,
  menusFor,
  nthChoices,
  numberOf,
  outerCollections,
  type Choice,
  type Menu,
} from "./options.js";
import type { Measure } from "./parameters.js";
import type { HeldStandIn } from "./stand-ins.js";
import { fitsSolvers, type Sample } from "./width.js";

/** A variable under one choice of representations. */
export interface Encoding {
  readonly variable: Variable;
  /** The choice's number among the variable's menus. */
  readonly number: bigint;
  readonly laid: Laid;
  /** What the constraints see. After a reformulation it is a view of the new variable. */
  readonly value: Expr;
  /** What the layout holds, and its structural constraints speak of. */
  readonly held: Expr;
  /** The specification's constraints that this encoding stands for. */
  readonly premises: readonly Expr[];
  /** What the constraints are restated on before they are refined. */
  readonly standIns: readonly HeldStandIn[];
  /** False if it needs integers that no solver has, though the variable's own values do not. */
  readonly fits: boolean;
  /** The number of Essence′ scalars, at nominal parameter values. */
  readonly cells: number;
  /** Set if a channel ties it to another encoding. */
  readonly link?: Link;
}

export interface Link {
  readonly leader: Encoding;
  readonly tie: Tie;
  /** Its members are in the leader's order and not its own, so constraints on it may assume less. */
  readonly borrows: boolean;
}

export type Follower = Encoding & { readonly link: Link };

/** A decision variable, a given, or a constant letting that is laid out like a given. */
export interface Variable {
  readonly name: string;
  readonly span: Span;
  readonly role: "find" | "given";
  readonly domain: Domain;
  readonly menus: readonly Menu[];
  /** The choice with the fewest scalars, of those that fit. */
  readonly initial: bigint;
  readonly measures: readonly Measure[];
  readonly constant?: Value;
  /** A given's values in the instances that the model is chosen for. */
  readonly samples?: readonly Sample[];
  encoding(number: bigint): Encoding;
  /** The same Essence′ variables, as they are once a channel ties them to `leader`. */
  follower(number: bigint, leader: Encoding): Follower;
}

/** The menu of a whole collection, from the candidates that its domain has. */
export type Further = (menu: Menu, scope: Scope) => Menu;

/** Whether this choice gives the variable a representation. A matrix's first leaves it as it is declared. */
export const isRepresented = ({
  variable,
  number,
}: Pick<Encoding, "variable" | "number">): boolean =>
  variable.menus.length > 0 && (number > 0n || outerCollections(variable.domain).length > 0);

const premisesOf = ({ candidate, inner }: Choice): Expr[] => [
  ...(candidate.premises ?? []),
  ...inner.flatMap(premisesOf),
];

/** The new variables of the reformulations that lead on to others, from the outside in. */
function standInsOf([choice]: readonly Choice[], held: Expr, scope: Scope): HeldStandIn[] {
  const standIn = choice?.candidate.standIn;
  const inner = standIn && held.kind === "refined" && bindingsOf(held).get(NEW);
  if (!inner) return [];
  return [
    { ...standIn, value: seenValue(inner, scope) },
    ...standInsOf(choice.inner, inner, scope),
  ];
}

/** How many choices are tried in search of one that fits. */
const TRIED = 50n;

export function variableOf(
  declared: Omit<Variable, "menus" | "initial" | "encoding" | "follower">,
  breaks: Purpose["breaks"],
  scope: Scope,
  further: Further = (menu) => menu,
): Variable {
  const { name, span, role, domain, samples = [] } = declared;
  const own = menusFor(domain, role, scope);
  const menus = isCollectionDomain(domain) ? own.map((menu) => further(menu, scope)) : own;
  const unfit = outerCollections(domain).find((_, at) => menus[at]?.length === 0);
  if (unfit)
    fail(`no representation fits ${showDomain(unfit)}`, span, "a rule file may be missing");
  const encodings = new Map<bigint, Encoding>();
  const encoding = (number: bigint): Encoding =>
    cached(encodings, number, () => {
      const choices = nthChoices(menus, number);
      const laid = layOut(domain, choices, { name, role, breaks }, scope);
      declareLeaves(laid, scope);
      if (role === "given" && declared.constant === undefined)
        for (const leaf of laid.declared.keys()) scope.session.parameters.set(leaf.name.name, name);
      const cells = [...laid.declared.values()].reduce(
        (sum, each) => sum + cellsOf(each, scope),
        0,
      );
      const held = valueOfLayout(laid, scope);
      const premises = choices.flatMap(premisesOf);
      const standIns = standInsOf(choices, held, scope);
      const value = seenValue(held, scope);
      const fits = fitsSolvers(laid, domain, samples, scope);
      return { variable, number, laid, value, held, premises, standIns, fits, cells };
    });
  const followers = new Map<Encoding, Map<bigint, Follower>>();
  const follower = (number: bigint, leader: Encoding): Follower =>
    cached(
      cached(followers, leader, () => new Map<bigint, Follower>()),
      number,
      () => {
        const alone = encoding(number);
        const { tie, laid } = planChannel(leader.laid, alone.laid, scope);
        const uses = [...laid.symmetries.values()].flat();
        const borrows = uses.some(({ treatment }) => treatment === "borrowed");
        const held = valueOfLayout(laid, scope);
        return {
          ...alone,
          laid,
          held,
          value: seenValue(held, scope),
          standIns: standInsOf(nthChoices(menus, number), held, scope),
          link: { leader, tie, borrows },
        };
      },
    );
  const variable = {
    ...declared,
    menus,
    initial: numberOf(menus, lightest(menus, scope)),
    encoding,
    follower,
  };
  // This also makes a parameter's names older than those of the declarations that use it, as they must be.
  if (role === "given" && !encoding(variable.initial).fits) {
    let number = 0n;
    while (number < countOf(menus) && number < TRIED && !encoding(number).fits) number++;
    if (number < countOf(menus) && number < TRIED) variable.initial = number;
  }
  return variable;
}
