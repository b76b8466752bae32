/**
 * The table of a specification's facts: its constraints in normal form, what its variables' attributes
 * mean, and what the lemmas make of those. Nothing is worked out until a rule asks.
 */
import { alike } from "../algebra/canonical.js";
import { statementsOf, type Specification } from "../check/specification.js";
import type { Traits } from "../rules/format.js";
import { guardHolds } from "../rules/guards.js";
import { matchDomain } from "../rules/match-domain.js";
import { operandsOf } from "../rules/meaning/formulas.js";
import { formula } from "../rules/meaning/normal.js";
import { attempt, rowsOf, settingOf, type Setting } from "../rules/meaning/setting.js";
import { plainValue } from "../rules/meaning/terms.js";
import { checkedPattern, filledIn, type LoopPattern } from "../rules/patterns/loop-pattern.js";
import type { ImpliedRule, RuleSet } from "../rules/rule-set.js";
import type { Bindings, Template } from "../rules/templates.js";
import {
  allConjuncts,
  comprehension,
  domainAsSet,
  enumSizeName,
  freshVariable,
  integer,
  interval,
  isCollectionDomain,
  operation,
  typeOf,
} from "../syntax/build.js";
import { cached } from "../syntax/containers.js";
import { InputError } from "../syntax/diagnostic.js";
import { contains, freeNames, isStatic, mapDomain, visit } from "../syntax/traverse.js";
import type { Domain, Expr, Name } from "../syntax/tree.js";
import { BOOL, eraseType } from "../syntax/types.js";
import { Knowledge, type Fact, type Lemma } from "./knowledge.js";
import { Lettings } from "./lettings.js";
import { piecesOf } from "./pieces.js";
import { hasOtherLimit, isBeyondProof, isLocal } from "./relevance.js";

/** A decision variable, as the rules on its constraints see it. */
export interface Subject {
  /** Its name in core form. */
  readonly variable: Name;
  /** In core form, with the attributes that its constraints have become. */
  readonly domain: Domain;
  /** The top-level conjuncts that mention it. */
  readonly constraints: readonly Expr[];
  /** The objective, if that mentions it. */
  readonly objectives: readonly Expr[];
  readonly facts: Facts;
}

/** With enums and unnamed types as integers, as rules are written for them. */
export function erased(domain: Domain): Domain {
  const plain = { ...domain, type: eraseType(typeOf(domain)) };
  return "items" in plain ? ({ ...plain, items: plain.items.map(erased) } as Domain) : plain;
}

/** A rule's text in core form. Nothing if it is ill typed for this domain, since then no constraint can say it. */
function patternOf(
  template: Template,
  known: Bindings,
  domains: ReadonlySet<string>,
): LoopPattern | undefined {
  try {
    const { expr, open } = checkedPattern(template, known, domains);
    return { expr: filledIn(expr, known, new Map()), open };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Whether a rule's `when` holds, as far as the domain alone shows. */
export function fitsGuard(
  { guard, domains }: Pick<ImpliedRule, "guard" | "domains">,
  known: Bindings,
  domain: Domain,
): boolean {
  const never = (): boolean => false;
  const bindings = new Map(known).set("?self", domainAsSet(domain));
  return guardHolds(guard(), { bindings, domains, isStatic, isConstant: never, provably: never });
}

/** Whether an implied constraint's guards may hold, by those of their tests that need only the domain. */
export function mayFitGuards(rule: ImpliedRule, known: Bindings, domain: Domain): boolean {
  const isSettled = (each: Expr): boolean =>
    each.kind !== "name" ||
    (each.name.startsWith("?") ? known.has(each.name) : /^is[A-Z]/.test(each.name));
  const tests = [rule.domainGuard(), rule.guard()].flatMap((guard) =>
    guard ? allConjuncts(guard) : [],
  );
  return tests
    .filter((test) => !contains(test, (each) => !isSettled(each)))
    .every((test) => fitsGuard({ guard: () => test, domains: rule.domains }, known, domain));
}

/** What the attributes of a value's domain, and of its members' domain, say of it. */
function attributeMeanings(value: Expr, domain: Domain, rules: RuleSet): Expr[] {
  if (!isCollectionDomain(domain)) return [];
  // The normal form allows for these already.
  const isPlain = (name: string): boolean =>
    (domain.kind === "function" && name === "total") ||
    (domain.kind === "sequence" && /size$/i.test(name));
  const own = domain.attributes.flatMap(({ name }) => {
    for (const rule of isPlain(name) ? [] : rules.attributes(domain.kind)) {
      const known = rule.attribute === name && matchDomain(rule.pattern, domain)?.bindings;
      if (known) return patternOf(rule.means, known.set("?self", value), rule.domains)?.expr ?? [];
    }
    return [];
  });
  if (domain.kind !== "set" && domain.kind !== "mset") return own;
  const pattern = freshVariable("member", typeOf(domain.items[0]), true);
  const ofAll = (body: Expr): Expr =>
    operation("and", [comprehension([{ kind: "from", pattern, source: value }], body)], BOOL);
  return [...own, ...attributeMeanings(pattern, domain.items[0], rules).map(ofAll)];
}

const amountsIn = (domain: Domain): Expr[] => [
  ...(isCollectionDomain(domain) ? domain.attributes.flatMap(({ value }) => value ?? []) : []),
  ...("items" in domain ? domain.items.flatMap(amountsIn) : []),
];

export class Facts {
  private readonly finds: ReadonlySet<string>;
  private readonly lettings: Lettings;
  private readonly written = new Map<string, Domain>();
  private readonly domains = new Map<string, Domain>();
  private readonly normals = new Map<Expr, Expr | false>();
  private readonly stated = new Map<Subject, Map<boolean, Knowledge | false>>();
  private readonly attributes = new Map<Subject, readonly Fact[]>();
  private readonly lemmas = new Map<Subject, readonly Lemma[]>();
  private readonly patterns = new Map<Template, Map<Expr | undefined, LoopPattern | false>>();
  private common?: Setting;

  constructor(
    private readonly spec: Specification,
    private readonly rules: RuleSet,
  ) {
    this.lettings = new Lettings(spec);
    this.finds = new Set(statementsOf(spec, "find").map(({ name }) => name));
    for (const { name, domain } of statementsOf(spec, "given", "find"))
      this.written.set(name, domain);
    for (const { name, members } of statementsOf(spec, "enum"))
      if (!members) this.written.set(enumSizeName(name), interval(integer(0)));
  }

  /** The names that an expression uses, also through the lettings that depend on the solution. */
  namesIn(expr: Expr): ReadonlySet<string> {
    return this.lettings.namesIn(expr);
  }

  /** With its lettings written out, if one of them depends on the solution. */
  seenThrough(expr: Expr): Expr {
    return this.namesIn(expr).size > freeNames(expr).size ? this.lettings.inlined(expr) : expr;
  }

  objectivesOf(name: string): Expr[] {
    return statementsOf(this.spec, "minimising", "maximising")
      .map(({ value }) => value)
      .filter((value) => this.namesIn(value).has(name));
  }

  inlined(expr: Expr): Expr {
    return this.lettings.inlined(expr);
  }

  /** Records the attributes that a variable's constraints have become. */
  narrow(name: string, domain: Domain): void {
    this.written.set(name, domain);
    this.domains.delete(name);
  }

  get setting(): Setting {
    return (this.common ??= this.settingOfAll());
  }

  private settingOfAll(): Setting {
    const declared = (name: string): Domain | undefined => {
      const domain = this.written.get(name);
      return (
        domain &&
        cached(this.domains, name, () => mapDomain(domain, (end) => this.lettings.inlined(end)))
      );
    };
    const mayLackValue = (name: string): boolean => this.lettings.mayLackValue(name);
    const bare = settingOf({ rules: this.rules, declared, mayLackValue, given: [] });
    // An instance is refused if one of these is false.
    const conditions = [
      ...statementsOf(this.spec, "where").map(({ value }) => value),
      ...statementsOf(this.spec, "find")
        .flatMap(({ domain }) => amountsIn(domain))
        .filter(({ kind }) => kind !== "int")
        .map((amount) => operation(">=", [amount, integer(0)], BOOL)),
    ];
    const given = conditions
      .filter((each) => !contains(each, ({ kind }) => kind === "comprehension"))
      .flatMap(
        (each) =>
          attempt(bare, (inner) => rowsOf(formula(this.lettings.inlined(each), inner))) ?? [],
      );
    return { ...bare, given };
  }

  /** A premise for one value of `?self`. Several rules' searches share it, and so share its normal form. */
  pattern(
    template: Template,
    known: Bindings,
    domains: ReadonlySet<string>,
  ): LoopPattern | undefined {
    const own = cached(
      this.patterns,
      template,
      () => new Map<Expr | undefined, LoopPattern | false>(),
    );
    return (
      cached(own, known.get("?self"), () => patternOf(template, known, domains) ?? false) ||
      undefined
    );
  }

  /** A constraint in normal form. Nothing if it is too large. */
  normal(constraint: Expr): Expr | undefined {
    const make = () =>
      attempt(this.setting, (inner) => formula(this.lettings.inlined(constraint), inner)) ?? false;
    return cached(this.normals, constraint, make) || undefined;
  }

  /** A value that was found in a constraint's normal form, under its name if the constraint has a letting for it. */
  named(value: Expr, constraint: Expr): Expr {
    const lettings: Name[] = [];
    visit(
      constraint,
      (each) =>
        each.kind === "name" &&
        typeOf(each).kind === "int" &&
        this.lettings.inlined(each) !== each &&
        lettings.push(each),
    );
    const isIt = (name: Name): boolean =>
      attempt(this.setting, (inner) =>
        alike(plainValue(this.lettings.inlined(name), inner), plainValue(value, inner)),
      ) === true;
    return (typeOf(value).kind === "int" && lettings.find(isIt)) || value;
  }

  /** What some constraints say of a variable. */
  knowledge(subject: Subject, constraints: readonly Expr[]): Knowledge {
    const facts = constraints.flatMap((piece) => {
      const normal = this.normal(piece);
      return normal
        ? operandsOf("/\\", normal).map((each) => ({ formula: each, sources: [piece] }))
        : [];
    });
    return new Knowledge(
      [...this.ofDomain(subject), ...facts],
      () => this.lemmasFor(subject),
      this.setting,
    );
  }

  /** Whether the variable is the only decision variable in the expression. */
  isAbout(expr: Expr, variable: Name): boolean {
    const names = this.namesIn(expr);
    return (
      names.has(variable.name) &&
      ![...names].some((name) => name !== variable.name && this.finds.has(name))
    );
  }

  /** The pieces of a variable's constraints that have no other decision variable. */
  piecesAbout({ variable, constraints }: Subject): Expr[] {
    return constraints.flatMap(piecesOf).filter((piece) => this.isAbout(piece, variable));
  }

  /**
   * What the specification says of a variable that could entail a premise, if anything. One about pairs or
   * counts does not follow from what is said of single entries.
   */
  about(subject: Subject, { isWide }: Pick<Traits, "isWide">): Knowledge | undefined {
    const own = cached(this.stated, subject, () => new Map<boolean, Knowledge | false>());
    const gather = (): Knowledge | false => {
      const pieces = this.piecesAbout(subject).filter((piece) => {
        const whole = this.inlined(piece);
        const isNarrow = (): boolean =>
          isLocal(whole, subject.variable.name) ||
          hasOtherLimit(
            whole,
            mapDomain(subject.domain, (end) => this.inlined(end)),
          );
        return !isBeyondProof(whole) && !(isWide && isNarrow());
      });
      return pieces.length > 0 && this.knowledge(subject, pieces);
    };
    return cached(own, isWide, gather) || undefined;
  }

  private ofDomain(subject: Subject): readonly Fact[] {
    return cached(this.attributes, subject, () =>
      attributeMeanings(subject.variable, erased(subject.domain), this.rules)
        .flatMap((each) => this.normal(each) ?? [])
        .flatMap((each) => operandsOf("/\\", each))
        .map((each) => ({ formula: each, sources: [] })),
    );
  }

  private lemmasFor(subject: Subject): readonly Lemma[] {
    const { variable, domain } = subject;
    return cached(this.lemmas, subject, () =>
      this.rules.lemmas(domain.kind).flatMap((rule) => {
        const known = matchDomain(rule.pattern, erased(domain))?.bindings;
        if (!known) return [];
        if (!fitsGuard(rule, known, domain)) return [];
        known.set("?self", variable);
        const normals = new Map<Template, Expr | false>();
        const normalOf = (template: Template): Expr | false => {
          const pattern = patternOf(template, known, rule.domains);
          return (pattern?.open.size === 0 && this.normal(pattern.expr)) || false;
        };
        return {
          rule,
          normal: (template: Template) =>
            cached(normals, template, () => normalOf(template)) || undefined,
        };
      }),
    );
  }
}
