/**
 * A specification, ready to be refined under any choice of representations. Each constraint is
 * refined once for each choice that concerns it, so many models cost little more than one.
 */
import { bitsOf } from "../algebra/estimate.js";
import { componentsOf } from "../algebra/lists.js";
import { and, asInt, conjuncts } from "../algebra/scalars.js";
import type { Specification } from "../check/specification.js";
import { withGlobals } from "../refine/engine/globals.js";
import { inPlainWords } from "../refine/engine/wording.js";
import { asIfIndexed, withIndexes } from "../refine/givens/indexes.js";
import {
  hasGuardedCases,
  testsFixedPoints,
  withoutSettled,
  withoutStructure,
} from "../refine/givens/settled.js";
import { lowered, type Lowered } from "../refine/globals/lower.js";
import { refineRestated } from "../refine/layout/stand-ins.js";
import { obligationsOf, type Obligation } from "../refine/layout/structure.js";
import type { Encoding, Variable } from "../refine/layout/variables.js";
import { total } from "../refine/loops/partiality.js";
import { withConditions, type Scope } from "../refine/scope.js";
import { piecesOf } from "../reformulate/pieces.js";
import type { RuleSet } from "../rules/rule-set.js";
import { withLargest } from "../symmetry/values/counts.js";
import { domainAsSet, isOp, listLiteral, operation, TRUE } from "../syntax/build.js";
import { cached, zip } from "../syntax/containers.js";
import type { Span } from "../syntax/diagnostic.js";
import { asPrime, type PrimeExpr } from "../syntax/prime.js";
import { freeNames } from "../syntax/traverse.js";
import type { Expr } from "../syntax/tree.js";
import { BOOL } from "../syntax/types.js";
import { costOf, WEIGHTS, type Weights } from "./cost.js";
import { choicesFor, chooseGivens, type Givens, type Offer, type Use } from "./givens.js";
import { Sites, type Implication, type Site, type SiteSettings } from "./sites/sites.js";

export interface RefinedSite {
  /** What is left of the site in core form, once the rest of the model stands for some of it. */
  readonly stated: Expr;
  readonly value: Expr;
  /** For an objective, when it is defined. */
  readonly condition: Expr;
  /** Without what the encodings of givens cost. */
  readonly cost: number;
  /** The choice for each variable, parameters included. */
  readonly choices: ReadonlyMap<Variable, bigint>;
  /** Those of its encodings that have their members in another's order. */
  readonly borrowing: readonly Encoding[];
}

type Stating = Pick<RefinedSite, "stated" | "choices" | "borrowing">;

export interface Structure {
  readonly constraints: readonly (Obligation & { readonly value?: Expr })[];
  /** Of the variables and their constraints together. */
  readonly cost: number;
}

export interface Settings extends SiteSettings {
  /** In place of the usual ones, for fitting them. */
  readonly weights?: Weights;
}

/** More than any model that can be built costs. */
const UNBUILDABLE = 1e12;

/** A constraint without some of its pieces. The conjuncts that lose none stay as they are written. */
function without(constraint: Expr, pieces: readonly Expr[]): Expr {
  if (pieces.length === 0) return constraint;
  const kept = conjuncts(constraint).flatMap((conjunct) => {
    const own = piecesOf(conjunct);
    return own.some((piece) => pieces.includes(piece))
      ? own.filter((piece) => !pieces.includes(piece))
      : [conjunct];
  });
  const unchanged =
    kept.length === conjuncts(constraint).length &&
    zip(kept, conjuncts(constraint)).every(([a, b]) => a === b);
  if (unchanged) return constraint;
  return kept.length > 1 ? operation("/\\", kept, BOOL) : (kept[0] ?? TRUE);
}

const leadersOf = ({ link }: Encoding): bigint[] =>
  link ? [link.leader.number, ...leadersOf(link.leader)] : [];

/** An objective as Essence′ takes it: an integer, or a list of them that is ordered lexicographically. */
const asScore = (value: Expr): Expr =>
  isOp(value, "tuple") ? listLiteral(componentsOf(value).map(asInt)) : asInt(value);

export class Refinement extends Sites {
  readonly weights: Weights;
  /** The parameters' choices, where they are restricted. */
  readonly allowed = new Map<Variable, readonly bigint[]>();
  private readonly refined = new Map<Site, Map<string, RefinedSite>>();
  private readonly structures = new Map<Encoding, Structure>();
  private readonly channels = new Map<Encoding, Expr>();
  private readonly asWritten = new WeakMap<Expr, Lowered>();
  private readonly withIndexes = new WeakMap<PrimeExpr, PrimeExpr>();
  private readonly offered = new Map<Variable, readonly bigint[]>();
  private readonly suited = new Map<Site, Givens>();
  private readonly wordings = new Map<Expr, Expr>();
  private readonly sharers = new Map<Variable, number>();

  constructor(
    spec: Specification,
    rules: RuleSet,
    readonly settings: Settings,
  ) {
    super(spec, rules, settings);
    this.weights = settings.weights ?? WEIGHTS;
  }

  /** Symmetry breaking may cost as much again as the variables that it is for, with their structure. */
  private onEncodings(
    site: Site,
    choices: ReadonlyMap<Variable, bigint>,
    scope: Scope,
  ): Expr | undefined {
    if (!site.onEncodings) return undefined;
    const encodings = [...choices]
      .filter(([{ role }]) => role === "find")
      .map(([variable, number]) => variable.encoding(number));
    const budget = encodings.reduce((sum, each) => sum + this.structure(each).cost, 0);
    const isAffordable = (value: Expr): boolean => costOf(value, scope, this.weights) <= budget;
    return site.onEncodings(encodings, isAffordable, scope);
  }

  /** In plain words, with the largest value for each count of the values in use, where they first occur in order. */
  private reworded(stated: Expr, scope: Scope): Expr {
    return cached(this.wordings, stated, () => {
      const counted = this.valueBreaks
        .flatMap(({ labelling }) => labelling ?? [])
        .reduce((expr, each) => withLargest(expr, each, this.facts), stated);
      return inPlainWords(counted, scope);
    });
  }

  /** The site in normal form, and the condition on which it has a value. */
  private normalForm(
    site: Site,
    { stated, choices, borrowing }: Stating,
    scope: Scope,
  ): { value: Expr; condition: Expr } {
    const posted = site.kind === "constraint";
    const standIns = [...choices].flatMap(
      ([variable, number]) =>
        (borrowing.find((each) => each.variable === variable) ?? variable.encoding(number))
          .standIns,
    );
    const refined = withConditions(
      { ...scope, posted },
      (inner) =>
        this.onEncodings(site, choices, inner) ??
        refineRestated(this.reworded(stated, inner), standIns, inner),
    );
    const condition = and(refined.conditions);
    // A constraint that is not a Boolean has no type at all, and so is undefined.
    const isUntyped = posted && refined.value.type?.kind !== "bool";
    return { value: isUntyped ? condition : refined.value, condition };
  }

  /** What holds in every solution by the specification's sites that need no further choice. */
  private holdingBeside(site: Site, stating: Stating, scope: Scope): Expr[] {
    const quiet = { ...scope, session: { ...scope.session, steps: undefined } };
    return this.sites.flatMap((other) => {
      const isChosen = other.variables.every((each) => stating.choices.has(each) || !each.menus[0]);
      if (other === site || other.unnamed || !isChosen) return [];
      const own = this.normalForm(
        other,
        { ...stating, stated: other.value },
        { ...quiet, span: other.span },
      );
      return other.kind === "constraint" ? own.value : own.condition;
    });
  }

  refineWith(site: Site, stating: Stating): RefinedSite {
    const { stated, choices, borrowing } = stating;
    const scope = this.declarations.scope(
      site.span,
      (variable) => choices.get(variable) ?? variable.initial,
      borrowing,
    );
    const posted = site.kind === "constraint";
    const { value: normal, condition } = this.normalForm(site, stating, scope);
    let plain = normal;
    if (posted && hasGuardedCases(plain))
      plain = withoutSettled(plain, this.holdingBeside(site, stating, scope), scope);
    if (testsFixedPoints(plain)) {
      const structure = [...choices]
        .filter(([{ role }]) => role === "find")
        .flatMap(([variable, choice]) => this.structure(variable.encoding(choice)).constraints)
        .flatMap(({ value, symmetry }) => (value && !symmetry ? value : []));
      plain = withoutStructure(plain, structure, scope);
    }
    const value = posted ? withGlobals(plain, scope) : total(asScore(plain), scope);
    const cost = this.costOf(value, scope) + (posted ? 0 : this.costOf(condition, scope));
    return { stated, value, condition: posted ? TRUE : condition, cost, choices, borrowing };
  }

  /** Finished Essence′, with variables for its helpers and only the globals that Savile Row has. */
  lowered(value: Expr, span: Span, isConstraint: boolean): Lowered {
    const lower = (): Lowered => lowered(value, this.declarations.scope(span), isConstraint);
    return isConstraint ? cached(this.asWritten, value, lower) : lower();
  }

  /** Finished Essence′, with an index for each loop that searches the parameters. */
  indexed(value: PrimeExpr): PrimeExpr {
    return cached(this.withIndexes, value, () =>
      asPrime(withIndexes(value, this.declarations.scope())),
    );
  }

  /** With the indexes that its loops get. */
  private costOf(value: Expr, scope: Scope): number {
    const { like, cells } = asIfIndexed(value, scope);
    return costOf(like, scope, this.weights) + cells * this.weights.parameter;
  }

  /** A site under a choice for its variables and givens, in a model with these implied constraints. */
  site(
    site: Site,
    choice: (variable: Variable) => bigint,
    implied: readonly Implication[] = [],
    borrowing: readonly Encoding[] = [],
  ): RefinedSite {
    const choices = new Map(site.variables.map((variable) => [variable, choice(variable)]));
    const replacing = implied.filter(({ consequence }) => consequence.rule.data.replaces);
    const covered = [
      ...[...choices].flatMap(([variable, number]) => variable.encoding(number).premises),
      ...replacing.flatMap(({ consequence }) => consequence.replaced),
    ];
    const stated = site.kind === "constraint" ? without(site.value, covered) : site.value;
    const indices =
      stated === site.value ? [] : replacing.map((each) => this.implications.indexOf(each));
    const leaders = borrowing.map((each) => `${each.variable.name}:${leadersOf(each).join()}`);
    return cached(
      cached(this.refined, site, () => new Map<string, RefinedSite>()),
      `${[...choices.values()].join()} ${indices.join()} ${leaders.join()}`,
      () => this.refineWith(site, { stated, choices, borrowing }),
    );
  }

  /** What a model pays for one encoding of a given. */
  priceOf(given: Variable, number: bigint): number {
    return given.encoding(number).cells * this.weights.parameter;
  }

  private offerOf(given: Variable): Offer {
    const numbers =
      this.allowed.get(given) ??
      cached(this.offered, given, () => choicesFor(given, this.declarations.scope()));
    return { numbers, price: (number) => this.priceOf(given, number) };
  }

  /** What one of the sites that use a given pays for an encoding of it. */
  private shareOf(given: Variable, number: bigint): number {
    const users = (): number => this.sites.filter((each) => each.variables.includes(given)).length;
    return this.priceOf(given, number) / cached(this.sharers, given, users);
  }

  /**
   * A site while the decision variables are still being chosen. It has the encodings of givens that suit
   * it best under the first choice that it is asked about.
   */
  siteAlone(site: Site, choice: (variable: Variable) => bigint): RefinedSite {
    const under = (givens: Givens): RefinedSite =>
      this.site(site, (variable) => givens.get(variable) ?? choice(variable));
    const use = { variables: site.variables, cost: (givens: Givens) => under(givens).cost };
    const offerOf = (given: Variable): Offer => ({
      ...this.offerOf(given),
      price: (number) => this.shareOf(given, number),
    });
    return under(cached(this.suited, site, () => chooseGivens([use], offerOf)));
  }

  /** What that costs, with its share of each given. */
  costAlone(site: Site, choice: (variable: Variable) => bigint): number {
    const { cost, choices } = this.siteAlone(site, choice);
    return [...choices]
      .filter(([{ role }]) => role === "given")
      .reduce((sum, [given, number]) => sum + this.shareOf(given, number), cost);
  }

  /** The encodings of the givens for a model with these uses of them, beside its lettings. */
  givensFor(uses: readonly Use[]): Givens {
    const scope = this.declarations.scope();
    const lettings = this.declarations.list.flatMap((each): Use[] => {
      if (each.kind !== "letting") return [];
      const cost = (givens: Givens): number =>
        this.costOf(
          each.value((given) => givens.get(given) ?? given.initial),
          scope,
        );
      return [{ variables: this.variablesIn(each.written), cost }];
    });
    // A domain is refined once for all models, so the encodings that it reads are paid for already.
    const domains = [...this.declarations.variables.values()].map(({ domain }) => domain);
    const read = new Set(domains.flatMap((domain) => [...freeNames(domainAsSet(domain))]));
    const isRead = ({ laid }: Encoding): boolean =>
      [...laid.declared.keys()].some(({ name }) => read.has(name.name));
    return chooseGivens([...uses, ...lettings], (given) => ({
      ...this.offerOf(given),
      price: (number) => (isRead(given.encoding(number)) ? 0 : this.priceOf(given, number)),
    }));
  }

  scopeFor({ variable }: Encoding): Scope {
    return { ...this.declarations.scope(variable.span), posted: true };
  }

  stateStructure(encoding: Encoding): Structure {
    const scope = this.scopeFor(encoding);
    const constraints = obligationsOf(encoding.laid).map((each) => ({
      ...each,
      value: each.state && withGlobals(each.state(encoding.held, scope), scope),
    }));
    const bits = [...encoding.laid.declared.values()].reduce(
      (sum, domain) => sum + bitsOf(domain, scope),
      0,
    );
    const cost = constraints.reduce(
      (sum, { value }) => sum + (value ? costOf(value, scope, this.weights) : 0),
      encoding.cells + bits * this.weights.bit + (encoding.fits ? 0 : UNBUILDABLE),
    );
    return { constraints, cost };
  }

  structure(encoding: Encoding): Structure {
    return cached(this.structures, encoding, () => this.stateStructure(encoding));
  }

  /** That an encoding holds the same value as the one that it follows, if it follows any. */
  stateChannel(encoding: Encoding): Expr {
    const { link, held } = encoding;
    return link ? link.tie(link.leader.held, held, this.scopeFor(encoding)) : TRUE;
  }

  channel(encoding: Encoding): Expr {
    return cached(this.channels, encoding, () => this.stateChannel(encoding));
  }
}
