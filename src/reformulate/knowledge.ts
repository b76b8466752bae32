/** Answers what follows from some facts about one variable, and from which constraints. */
import { canonical } from "../algebra/canonical.js";
import { entails } from "../rules/meaning/entail.js";
import { counts } from "../rules/meaning/outline.js";
import type { Setting } from "../rules/meaning/setting.js";
import type { ImpliedRule } from "../rules/rule-set.js";
import type { Template } from "../rules/templates.js";
import { isOp } from "../syntax/build.js";
import { contains } from "../syntax/traverse.js";
import type { Expr } from "../syntax/tree.js";

export interface Fact {
  /** In normal form. */
  readonly formula: Expr;
  /** The pieces of constraints that it follows from. None if the variable's domain says it. */
  readonly sources: readonly Expr[];
}

/** A lemma for one variable, in normal form. Its conclusions are needed less often. */
export interface Lemma {
  readonly rule: ImpliedRule;
  readonly normal: (template: Template) => Expr | undefined;
}

/** Some facts about one variable, and whatever follows from them. */
export class Knowledge {
  private unused?: readonly Lemma[];
  private readonly answers = new Map<string, { facts: number; sources?: readonly Expr[] }>();

  constructor(
    private facts: readonly Fact[],
    private readonly lemmas: () => readonly Lemma[],
    private readonly setting: Setting,
  ) {}

  /** The constraints that a goal in normal form follows from, of which none is spare. Nothing unless it follows. */
  sourcesOf(goal: Expr): readonly Expr[] | undefined {
    let sources = this.directly(goal);
    while (!sources && this.applyLemma(goal)) sources = this.directly(goal);
    return sources;
  }

  private directly(goal: Expr): readonly Expr[] | undefined {
    const earlier = this.answers.get(canonical(goal));
    if (earlier && (earlier.sources || earlier.facts === this.facts.length)) return earlier.sources;
    const followsFrom = (pieces: readonly Expr[]): boolean => {
      const usable = this.facts.filter(({ sources }) =>
        sources.every((each) => pieces.includes(each)),
      );
      return entails(
        usable.map((each) => each.formula),
        goal,
        this.setting,
      );
    };
    const all = [...new Set(this.facts.flatMap(({ sources }) => sources))];
    let sources = followsFrom(all) ? all : undefined;
    for (const piece of sources ? all.toReversed() : []) {
      const fewer: Expr[] = sources?.filter((each) => each !== piece) ?? [];
      if (followsFrom(fewer)) sources = fewer;
    }
    this.answers.set(canonical(goal), { facts: this.facts.length, sources });
    return sources;
  }

  /** Adds what the first lemma whose premises are met concludes. False if there is none. */
  private applyLemma(goal: Expr): boolean {
    this.unused ??= this.lemmas();
    for (const lemma of this.unused) {
      const sources = this.mayHelp(lemma, goal) && this.meeting(lemma);
      if (!sources) continue;
      const concluded = lemma.rule.holds.flatMap((each) => lemma.normal(each) ?? []);
      this.facts = [...this.facts, ...concluded.map((each) => ({ formula: each, sources }))];
      this.unused = this.unused.filter((each) => each !== lemma);
      return true;
    }
    return false;
  }

  /** A count follows only from a count or from `exists`, and a count is of use only towards one. */
  private mayHelp({ rule }: Lemma, goal: Expr): boolean {
    const isCount = (fact: Expr): boolean =>
      counts(fact) || contains(fact, (each) => isOp(each, "or"));
    const needsCount = rule.premises.some((phrasings) =>
      phrasings.every(({ traits }) => traits?.counts),
    );
    if (needsCount && !this.facts.some(({ formula }) => isCount(formula))) return false;
    return needsCount || isCount(goal) || !rule.data.holds.every(({ traits }) => traits?.counts);
  }

  private meeting({ rule, normal }: Lemma): Expr[] | undefined {
    const sources: Expr[] = [];
    for (const phrasings of rule.premises) {
      const goals = phrasings.flatMap(({ template }) => normal(template) ?? []);
      const found = goals.map((goal) => this.directly(goal)).find(Boolean);
      if (!found) return undefined;
      sources.push(...found);
    }
    return sources;
  }
}
