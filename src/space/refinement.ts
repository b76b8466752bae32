/**
 * A specification, ready to be refined under any choice of representations. Each constraint is
 * refined once for each choice that concerns it, so many models cost little more than one.
 */
import { bitsOf } from "../algebra/estimate.js";
import { withGlobals } from "../algebra/globals.js";
import { and, asInt } from "../algebra/scalars.js";
import { statementsOf, type Specification } from "../check/specification.js";
import { Declarations } from "../refine/engine/declarations.js";
import { refine } from "../refine/engine/rewrite.js";
import { equal } from "../refine/forms/order.js";
import { countOf } from "../refine/layout/options.js";
import { obligationsOf, type Obligation } from "../refine/layout/structure.js";
import type { Encoding, Variable } from "../refine/layout/variables.js";
import { total } from "../refine/loops/partiality.js";
import { withConditions, type Scope } from "../refine/scope.js";
import { absorbing } from "../reformulate/absorb.js";
import type { RuleSet } from "../rules/rule-set.js";
import { unnamedConstraints, type UnnamedBreaking } from "../symmetry/renaming.js";
import type { UnnamedType } from "../symmetry/unnamed.js";
import { isOp, TRUE } from "../syntax/build.js";
import { cached } from "../syntax/containers.js";
import { textOf, type Span } from "../syntax/diagnostic.js";
import { showExpr } from "../syntax/print/printer.js";
import { freeNames } from "../syntax/traverse.js";
import type { Expr } from "../syntax/tree.js";
import { costOf } from "./cost.js";

/** A constraint or the objective: a place that chooses representations for itself. */
export interface Site {
  readonly kind: "constraint" | "minimising" | "maximising";
  readonly value: Expr;
  readonly span: Span;
  readonly variables: readonly Variable[];
  /** Set on a constraint that breaks the symmetry of these types. It follows the search. */
  readonly unnamed?: readonly UnnamedType[];
}

export interface RefinedSite {
  readonly value: Expr;
  /** For an objective, when it is defined. */
  readonly condition: Expr;
  readonly cost: number;
  /** The choice for each variable, parameters included. */
  readonly choices: ReadonlyMap<Variable, bigint>;
}

export interface Structure {
  readonly constraints: readonly (Obligation & { readonly value?: Expr })[];
  /** Of the variables and their constraints together. */
  readonly cost: number;
}

export interface Settings {
  readonly symmetryBreaking: boolean;
  readonly unnamedSymmetryBreaking: UnnamedBreaking;
}

/** How many representations of a parameter each constraint weighs. */
const WEIGHED = 6n;

export class Refinement {
  readonly declarations: Declarations;
  readonly finds: Variable[] = [];
  readonly sites: Site[] = [];
  /** What the decision variables' domains ask of the parameters, or else there is no solution. */
  readonly conditions: { readonly span: Span; readonly value: Expr }[] = [];
  /** The parameters' choices, where they are restricted. */
  readonly allowed = new Map<Variable, readonly bigint[]>();
  private readonly refined = new Map<Site, Map<string, RefinedSite>>();
  private readonly structures = new Map<Encoding, Structure>();
  private readonly channels = new Map<Encoding, Map<Encoding, Expr>>();
  private readonly used = new Map<string, readonly Variable[]>();

  constructor(
    readonly spec: Specification,
    rules: RuleSet,
    readonly settings: Settings,
  ) {
    this.declarations = new Declarations(spec, rules, settings.symmetryBreaking);
    const texts = new Set<string>();
    const constraints = statementsOf(spec, "constraint")
      .map(({ value, span }) => ({
        span,
        value,
        conjuncts: isOp(value, "/\\") ? [...value.args] : [value],
      }))
      .filter(
        ({ value, span }) => texts.size < texts.add(`${textOf(span)} ${showExpr(value)}`).size,
      );
    const about = new Map<string, Expr[][]>();
    for (const { value, conjuncts } of constraints) {
      for (const name of freeNames(value)) cached(about, name, () => []).push(conjuncts);
    }
    for (const statement of statementsOf(spec, "find")) {
      const { value: stated, conditions } = this.declarations.domainOf(
        statement.domain,
        statement.span,
      );
      const scope = this.declarations.scope(statement.span);
      const absorbed = absorbing(statement, stated, about.get(statement.name) ?? [], scope);
      const value = and([...conditions, ...absorbed.conditions]);
      this.conditions.push({ span: statement.span, value });
      this.finds.push(this.declarations.add(statement, "find", absorbed.domain, { stated }));
    }
    for (const { span, value, conjuncts } of constraints) {
      const rest =
        conjuncts.length > 1 && value.kind === "op" ? { ...value, args: conjuncts } : conjuncts[0];
      if (rest) this.addSite({ kind: "constraint", value: rest, span });
    }
    for (const { kind, value, span } of statementsOf(spec, "minimising", "maximising"))
      this.addSite({ kind, value, span });
    const how = settings.unnamedSymmetryBreaking;
    for (const { types, value, span } of how === "none" ? [] : unnamedConstraints(spec, how)) {
      this.addSite({ kind: "constraint", value, span, unnamed: types });
    }
  }

  private addSite(site: Omit<Site, "variables">): void {
    this.sites.push({ ...site, variables: this.variablesIn(site.value) });
  }

  /** The variables that an expression uses, directly or through lettings. */
  variablesIn(expr: Expr): Variable[] {
    const { variables, macros } = this.declarations;
    const found = [...freeNames(expr)].flatMap((name) => {
      const [variable, macro] = [variables.get(name), macros.get(name)];
      return variable
        ? [variable]
        : macro
          ? cached(this.used, name, () => this.variablesIn(macro))
          : [];
    });
    return [...new Set(found)];
  }

  refineWith(site: Site, choices: ReadonlyMap<Variable, bigint>): RefinedSite {
    const scope = this.declarations.scope(
      site.span,
      (variable) => choices.get(variable) ?? variable.initial,
    );
    const posted = site.kind === "constraint";
    const refined = withConditions({ ...scope, posted }, (inner) => refine(site.value, inner));
    const condition = and(refined.conditions);
    // A constraint that is not a Boolean has no type at all, and so is undefined.
    const constraint = refined.value.type?.kind === "bool" ? refined.value : condition;
    const value = posted ? withGlobals(constraint) : total(asInt(refined.value), scope);
    let cost = costOf(value, scope) + (posted ? 0 : costOf(condition, scope));
    for (const [variable, number] of choices)
      if (variable.role === "given") cost += variable.encoding(number).cells / 2;
    return { value, condition: posted ? TRUE : condition, cost, choices };
  }

  /** A site under a choice for its decision variables. Each parameter takes the encoding that suits the site best. */
  site(site: Site, choice: (variable: Variable) => bigint): RefinedSite {
    const start = (variable: Variable): bigint =>
      variable.role === "find"
        ? choice(variable)
        : (this.allowed.get(variable)?.[0] ?? variable.initial);
    const choices = new Map(site.variables.map((variable) => [variable, start(variable)]));
    return cached(
      cached(this.refined, site, () => new Map<string, RefinedSite>()),
      [...choices.values()].join(),
      () => {
        let best = this.refineWith(site, choices);
        for (const variable of site.variables.filter(({ role }) => role === "given")) {
          const count = Number(
            countOf(variable.menus) < WEIGHED ? countOf(variable.menus) : WEIGHED,
          );
          for (const number of this.allowed.get(variable) ??
            Array.from({ length: count }, (_, at) => BigInt(at))) {
            if (
              number === choices.get(variable) ||
              variable.encoding(number).cells / 2 >= best.cost
            )
              continue;
            const other = this.refineWith(site, new Map(best.choices).set(variable, number));
            if (other.cost < best.cost) best = other;
          }
        }
        return best;
      },
    );
  }

  scopeFor({ variable }: Encoding): Scope {
    return { ...this.declarations.scope(variable.span), posted: true };
  }

  stateStructure(encoding: Encoding): Structure {
    const scope = this.scopeFor(encoding);
    const constraints = obligationsOf(encoding.laid).map((each) => ({
      ...each,
      value: each.state && withGlobals(each.state(encoding.value, scope)),
    }));
    const bits = [...encoding.laid.declared.values()].reduce(
      (sum, domain) => sum + bitsOf(domain, scope),
      0,
    );
    const cost = constraints.reduce(
      (sum, { value }) => sum + (value ? costOf(value, scope) : 0),
      encoding.cells + bits / 2,
    );
    return { constraints, cost };
  }

  structure(encoding: Encoding): Structure {
    return cached(this.structures, encoding, () => this.stateStructure(encoding));
  }

  /** Two encodings of one variable hold the same value. */
  stateChannel(a: Encoding, b: Encoding): Expr {
    return equal(a.value, b.value, this.scopeFor(a));
  }

  channel(a: Encoding, b: Encoding): Expr {
    return cached(
      cached(this.channels, a, () => new Map<Encoding, Expr>()),
      b,
      () => this.stateChannel(a, b),
    );
  }
}
