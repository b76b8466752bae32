/**
 * A specification, ready to be refined under any choice of representations. Each constraint is
 * refined once for each choice that concerns it, so many models cost little more than one.
 */
import { bitsOf } from "../algebra/estimate.js";
import { componentsOf } from "../algebra/lists.js";
import { and, asInt, conjuncts } from "../algebra/scalars.js";
import { statementsOf, type Specification, type StatementOf } from "../check/specification.js";
import type { Environment } from "../evaluate/evaluate.js";
import { Declarations } from "../refine/engine/declarations.js";
import { withGlobals } from "../refine/engine/globals.js";
import { refine } from "../refine/engine/rewrite.js";
import { asIfIndexed, withIndexes } from "../refine/givens/indexes.js";
import {
  hasGuardedCases,
  testsFixedPoints,
  withoutSettled,
  withoutStructure,
} from "../refine/givens/settled.js";
import { lowered, type Lowered } from "../refine/globals/lower.js";
import type { Menu } from "../refine/layout/options.js";
import { refineRestated } from "../refine/layout/stand-ins.js";
import { obligationsOf, type Obligation } from "../refine/layout/structure.js";
import type { Encoding, Variable } from "../refine/layout/variables.js";
import { total } from "../refine/loops/partiality.js";
import { unchecked, withConditions, type Scope } from "../refine/scope.js";
import { absorbing, type Absorbed } from "../reformulate/absorb.js";
import { earnedCandidates } from "../reformulate/candidates.js";
import { Facts, type Subject } from "../reformulate/facts.js";
import { piecesOf } from "../reformulate/pieces.js";
import { consequencesOf, type Consequence } from "../reformulate/implied.js";
import { narrowedMenus } from "../reformulate/narrow.js";
import { nearMissesOf, type NearMiss } from "../reformulate/near-misses.js";
import { restating } from "../reformulate/restate.js";
import { isPlainMatrix, widened } from "../reformulate/retype/matrices.js";
import { isRowOfSequences, widenedRow } from "../reformulate/retype/rows.js";
import { withTotals } from "../reformulate/retype/totals.js";
import type { Widened } from "../reformulate/retype/widening.js";
import { urgentFirst } from "../reformulate/urgency.js";
import type { RuleSet } from "../rules/rule-set.js";
import {
  unnamedConstraints,
  type UnnamedBreaking,
  type UnnamedConstraint,
} from "../symmetry/renaming.js";
import { valueBreaks, type ValueBreak } from "../symmetry/values/breaking.js";
import { withLargest } from "../symmetry/values/counts.js";
import {
  domainAsSet,
  isCollectionDomain,
  isOp,
  listLiteral,
  operation,
  reference,
  TRUE,
  typeOf,
} from "../syntax/build.js";
import { cached, zip } from "../syntax/containers.js";
import { locate, textOf, type Span } from "../syntax/diagnostic.js";
import { asPrime, type PrimeExpr } from "../syntax/prime.js";
import { showExpr } from "../syntax/print/printer.js";
import { freeNames } from "../syntax/traverse.js";
import type { Domain, Expr } from "../syntax/tree.js";
import { BOOL, eraseType } from "../syntax/types.js";
import { costOf, WEIGHTS, type Weights } from "./cost.js";
import { choicesFor, chooseGivens, type Givens, type Offer, type Use } from "./givens.js";

/** A constraint or the objective: a place that chooses representations for itself. */
export interface Site {
  readonly kind: "constraint" | "minimising" | "maximising";
  readonly value: Expr;
  readonly span: Span;
  readonly variables: readonly Variable[];
  /** Set on a constraint that breaks the symmetry of these types, or interchangeable values. It follows the search. */
  readonly unnamed?: readonly { readonly name: string }[];
  readonly onEncodings?: UnnamedConstraint["onEncodings"];
}

/** Constraints that follow from the specification's, which a model may add or leave out. */
export interface Implication {
  /** The rule's name, with the variable and the line that it is used for. */
  readonly name: string;
  readonly consequence: Consequence;
  readonly span: Span;
  readonly derived: readonly Variable[];
  /** They follow the search. */
  readonly sites: readonly Site[];
  /** It is a function's, and is used for a matrix. These come after all others. */
  readonly isBorrowed: boolean;
}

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

export interface Settings {
  readonly symmetryBreaking: boolean;
  /** The names of the representations' symmetries that are treated contrary to `symmetryBreaking`. */
  readonly symmetryExceptions?: readonly string[];
  readonly unnamedSymmetryBreaking: UnnamedBreaking;
  /** The unnamed types that it does not apply to. */
  readonly unnamedLeft?: readonly string[];
  /** For each range of interchangeable values, by its name, whether its symmetry is broken. */
  readonly values?: Readonly<Record<string, boolean>>;
  /** The instances to choose for, each as the values of the specification's names. */
  readonly instances?: readonly Environment[];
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

export class Refinement {
  readonly declarations: Declarations;
  readonly finds: Variable[] = [];
  private readonly facts: Facts;
  private readonly subjects: readonly Subject[];
  readonly sites: Site[] = [];
  readonly implications: Implication[] = [];
  readonly valueBreaks: readonly ValueBreak[];
  readonly weights: Weights;
  /** What the decision variables' domains ask of the parameters, or else there is no solution. */
  readonly conditions: { readonly span: Span; readonly value: Expr }[] = [];
  /** What each conjunct that left the constraints became. */
  readonly absorbed = new Map<Expr, readonly Absorbed[]>();
  /** The parameters' choices, where they are restricted. */
  readonly allowed = new Map<Variable, readonly bigint[]>();
  private readonly refined = new Map<Site, Map<string, RefinedSite>>();
  private readonly structures = new Map<Encoding, Structure>();
  private readonly channels = new Map<Encoding, Expr>();
  private readonly asWritten = new WeakMap<Expr, Lowered>();
  private readonly withIndexes = new WeakMap<PrimeExpr, PrimeExpr>();
  private readonly offered = new Map<Variable, readonly bigint[]>();
  private readonly suited = new Map<Site, Givens>();
  private readonly matrices = new Map<Subject, Widened>();
  private readonly counted = new Map<Expr, Expr>();
  private readonly sharers = new Map<Variable, number>();

  constructor(
    readonly spec: Specification,
    rules: RuleSet,
    readonly settings: Settings,
  ) {
    this.weights = settings.weights ?? WEIGHTS;
    const { symmetryBreaking, symmetryExceptions = [] } = settings;
    const restated = withTotals(spec);
    this.declarations = new Declarations(
      restated,
      rules,
      (name) => symmetryBreaking !== symmetryExceptions.includes(name),
      settings.instances,
    );
    this.facts = new Facts(restated, rules);
    const texts = new Set<string>();
    const constraints = statementsOf(restated, "constraint")
      .map(({ value, span }) => ({
        span,
        value,
        parts: [...conjuncts(value)],
      }))
      .filter(
        ({ value, span }) => texts.size < texts.add(`${textOf(span)} ${showExpr(value)}`).size,
      );
    const about = new Map<string, Expr[][]>();
    for (const { value, parts } of constraints) {
      for (const name of this.facts.namesIn(value)) cached(about, name, () => []).push(parts);
    }
    this.subjects = statementsOf(spec, "find").map((statement) =>
      this.addFind(statement, about.get(statement.name) ?? []),
    );
    for (const { span, value, parts } of constraints) {
      const rest =
        parts.length > 1 ? { ...operation("/\\", parts, BOOL), span: value.span } : parts[0];
      if (rest) this.addSite({ kind: "constraint", value: rest, span });
    }
    for (const { kind, value, span } of statementsOf(restated, "minimising", "maximising"))
      this.addSite({ kind, value, span });
    const how = settings.unnamedSymmetryBreaking;
    const renamings = how === "none" ? [] : unnamedConstraints(spec, how, settings.unnamedLeft);
    for (const { types, ...constraint } of renamings) {
      this.addSite({ kind: "constraint", ...constraint, unnamed: types });
    }
    const { values = {} } = settings;
    this.valueBreaks = valueBreaks(
      spec,
      this.subjects,
      Object.keys(values).filter((name) => values[name]),
      renamings.flatMap(({ types }) => types.map(({ name }) => name)),
    );
    for (const { values, value, span, onEncodings } of this.valueBreaks)
      this.addSite({ kind: "constraint", value, span, onEncodings, unnamed: [values] });
    for (const [subject, { span }] of zip(this.subjects, this.finds)) {
      for (const consequence of consequencesOf(subject, this.declarations.scope(span)))
        this.addImplication(consequence, subject, span);
    }
    for (const [subject, { variable, consequences }] of this.matrices) {
      for (const consequence of consequences(this.declarations.scope(variable.span)))
        this.addImplication(consequence, subject, variable.span, true);
    }
  }

  /** `lists` holds the conjuncts of each constraint that mentions it. Those that become attributes leave. */
  private addFind(statement: StatementOf<"find">, lists: readonly Expr[][]): Subject {
    const { name, span } = statement;
    const { value: stated, conditions } = this.declarations.domainOf(statement.domain, span);
    const { written, domain, ...absorbed } = absorbing(
      statement,
      stated,
      lists,
      this.declarations.scope(span),
    );
    this.conditions.push({ span, value: and([...conditions, ...absorbed.conditions]) });
    for (const [conjunct, attributes] of absorbed.taken) this.absorbed.set(conjunct, attributes);
    const variable = reference(name, eraseType(typeOf(written)), true);
    this.facts.narrow(name, written);
    if (written.kind === "partition") this.rank(name, written.items[0], span);
    const subject = restating(variable, written, lists, this.facts, this.declarations.scope(span));
    const further = (menu: Menu, scope: Scope): Menu => {
      if (!isCollectionDomain(domain)) return menu;
      const { kept, added } = narrowedMenus(subject, domain, menu, scope);
      return [...kept, ...earnedCandidates(subject, domain, menu, scope), ...added];
    };
    const declared = this.declarations.add(statement, "find", domain, { stated, further });
    const isFunction = isPlainMatrix(domain) || isRowOfSequences(domain);
    this.finds.push(isFunction ? this.widen(declared, subject) : declared);
    return subject;
  }

  /** Records which elements of a partition are the most constrained. A user's own search needs no such order. */
  private rank(name: string, elements: Domain, span: Span): void {
    const { declarations, spec } = this;
    const order = statementsOf(spec, "branching").length === 0 && urgentFirst(spec, name, elements);
    if (!order) return;
    let refined: Expr | undefined;
    const scope = (): Scope => unchecked(declarations.scope(span));
    declarations.session.rankings.set(name, () => (refined ??= refine(order, scope())));
  }

  /** Gives a matrix the choices of the function that it is. */
  private widen(declared: Variable, subject: Subject): Variable {
    const { declarations } = this;
    const matrix = (isPlainMatrix(declared.domain) ? widened : widenedRow)(
      declared,
      subject,
      (domain, further) => declarations.variableFor(declared, "find", domain, { further }),
      declarations.scope(declared.span),
    );
    this.matrices.set(subject, matrix);
    declarations.variables.set(declared.name, matrix.variable);
    return matrix.variable;
  }

  private addImplication(
    consequence: Consequence,
    { variable }: Subject,
    declared: Span,
    isBorrowed = false,
  ): void {
    const last = consequence.premises.at(-1);
    const span = (last && this.siteStating(last)?.span) ?? declared;
    const derived = [...consequence.derived].map(([name, domain]) =>
      this.declarations.add(
        { name, span },
        "find",
        this.declarations.domainOf(domain, span).value,
        {},
      ),
    );
    const sites = consequence.constraints.map((value): Site => ({
      kind: "constraint",
      value,
      span,
      variables: this.variablesIn(value),
    }));
    const name = `${consequence.rule.name}(${variable.name}, line ${locate(span).line})`;
    this.implications.push({ name, consequence, span, derived, sites, isBorrowed });
  }

  nearMisses(): NearMiss[] {
    return zip(this.subjects, this.finds).flatMap(([subject, variable]) =>
      nearMissesOf(subject, variable, this.declarations.scope(variable.span)),
    );
  }

  /** The site that holds a piece which some rule has taken as a premise. */
  siteStating(piece: Expr): Site | undefined {
    return this.sites.find(
      ({ kind, value }) =>
        kind === "constraint" && conjuncts(value).some((each) => piecesOf(each).includes(piece)),
    );
  }

  private addSite(site: Omit<Site, "variables">): void {
    this.sites.push({ ...site, variables: this.variablesIn(site.value) });
  }

  variablesIn(expr: Expr): Variable[] {
    return this.declarations.variablesIn(expr);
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

  /** With the largest value for each count of the values in use, where they first occur in order. */
  private withCounts(stated: Expr): Expr {
    const labellings = this.valueBreaks.flatMap(({ labelling }) => labelling ?? []);
    if (labellings.length === 0) return stated;
    return cached(this.counted, stated, () =>
      labellings.reduce((expr, each) => withLargest(expr, each, this.facts), stated),
    );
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
        refineRestated(this.withCounts(stated), standIns, inner),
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
