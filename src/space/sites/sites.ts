/**
 * A specification before any representation is chosen: its variables with the choices that they have, and
 * the constraints that are left to refine, with those that break its symmetry or follow from it.
 */
import { and, conjuncts } from "../../algebra/scalars.js";
import { statementsOf, type Specification, type StatementOf } from "../../check/specification.js";
import type { Environment } from "../../evaluate/evaluate.js";
import { Declarations } from "../../refine/engine/declarations.js";
import { refine } from "../../refine/engine/rewrite.js";
import type { Menu } from "../../refine/layout/options.js";
import type { Variable } from "../../refine/layout/variables.js";
import { unchecked, type Scope } from "../../refine/scope.js";
import { absorbing, type Absorbed } from "../../reformulate/absorb.js";
import { earnedCandidates } from "../../reformulate/candidates.js";
import { Facts, type Subject } from "../../reformulate/facts.js";
import { piecesOf } from "../../reformulate/pieces.js";
import { consequencesOf, type Consequence } from "../../reformulate/implied.js";
import { narrowedMenus } from "../../reformulate/narrow.js";
import { nearMissesOf, type NearMiss } from "../../reformulate/near-misses.js";
import { restating } from "../../reformulate/restate.js";
import { withExactCounts } from "../../reformulate/retype/counts.js";
import { withDefinitions } from "../../reformulate/retype/definitions.js";
import { withKnownKeys } from "../../reformulate/retype/keys.js";
import { isPlainMatrix, widened } from "../../reformulate/retype/matrices.js";
import { isRowOfSequences, widenedRow } from "../../reformulate/retype/rows.js";
import { withTotals } from "../../reformulate/retype/totals.js";
import type { Widened } from "../../reformulate/retype/widening.js";
import { urgentFirst } from "../../reformulate/urgency.js";
import type { RuleSet } from "../../rules/rule-set.js";
import {
  unnamedConstraints,
  type UnnamedBreaking,
  type UnnamedConstraint,
} from "../../symmetry/renaming.js";
import { valueBreaks, type ValueBreak } from "../../symmetry/values/breaking.js";
import { isCollectionDomain, operation, reference, typeOf } from "../../syntax/build.js";
import { cached, zip } from "../../syntax/containers.js";
import { locate, textOf, type Span } from "../../syntax/diagnostic.js";
import { showExpr } from "../../syntax/print/printer.js";
import type { Domain, Expr } from "../../syntax/tree.js";
import { BOOL, eraseType } from "../../syntax/types.js";

/** A constraint or the objective: a place that chooses representations for itself. */
export interface Site {
  readonly kind: "constraint" | "minimising" | "maximising";
  readonly value: Expr;
  readonly span: Span;
  readonly variables: readonly Variable[];
  /**
   * Set where it is restated on other variables. It still has a choice for just those that it is written
   * with, since a model's id has a place for each. The others follow the search.
   */
  readonly written?: readonly Variable[];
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

export interface SiteSettings {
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
}

export class Sites {
  readonly declarations: Declarations;
  readonly finds: Variable[] = [];
  protected readonly facts: Facts;
  private readonly subjects: readonly Subject[];
  readonly sites: Site[] = [];
  readonly implications: Implication[] = [];
  readonly valueBreaks: readonly ValueBreak[];
  /** What the decision variables' domains ask of the parameters, or else there is no solution. */
  readonly conditions: { readonly span: Span; readonly value: Expr }[] = [];
  /** What each conjunct that left the constraints became. */
  readonly absorbed = new Map<Expr, readonly Absorbed[]>();
  private readonly matrices = new Map<Subject, Widened>();

  constructor(
    readonly spec: Specification,
    rules: RuleSet,
    settings: SiteSettings,
  ) {
    const { symmetryBreaking, symmetryExceptions = [] } = settings;
    const reworded = withTotals(withKnownKeys(withExactCounts(spec)));
    const restated = withDefinitions(reworded);
    this.declarations = new Declarations(
      restated,
      rules,
      (name) => symmetryBreaking !== symmetryExceptions.includes(name),
      settings.instances,
    );
    this.facts = new Facts(restated, rules);
    const texts = new Set<string>();
    const constraints = zip(
      statementsOf(restated, "constraint"),
      statementsOf(reworded, "constraint"),
    )
      .map(([{ value, span }, { value: written }]) => ({
        span,
        value,
        written,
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
    for (const { span, value, written, parts } of constraints) {
      const rest =
        parts.length > 1 ? { ...operation("/\\", parts, BOOL), span: value.span } : parts[0];
      if (rest)
        this.addSite(
          { kind: "constraint", value: rest, span },
          written === value ? undefined : written,
        );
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

  /** `original` is the constraint before definitions were written out in it, if any were. */
  private addSite(site: Omit<Site, "variables">, original?: Expr): void {
    const left = original && conjuncts(original).filter((each) => !this.absorbed.has(each));
    const written = left && this.variablesIn(operation("/\\", left, BOOL));
    const finds = written?.filter(({ role }) => role === "find") ?? [];
    const variables = [...new Set([...this.variablesIn(site.value), ...finds])];
    this.sites.push({ ...site, variables, written });
  }

  variablesIn(expr: Expr): Variable[] {
    return this.declarations.variablesIn(expr);
  }
}
