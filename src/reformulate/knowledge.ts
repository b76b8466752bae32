/** Answers what follows from some facts about one variable, and from which constraints. */
import { canonical } from "../algebra/canonical.js";
import { entails } from "../rules/meaning/entail.js";
import { operandsOf } from "../rules/meaning/formulas.js";
import { counts } from "../rules/meaning/outline.js";
import type { Setting } from "../rules/meaning/setting.js";
import type { ImpliedRule } from "../rules/rule-set.js";
import type { Template } from "../rules/templates.js";
import { isOp } from "../syntax/build.js";
import { cached } from "../syntax/containers.js";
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
  /** By canonical text: whether a goal follows from all the facts, and from which pieces at the least. */
  private readonly follows = new Map<string, boolean>();
  private readonly needed = new Map<string, readonly Expr[]>();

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
    const parts = operandsOf("/\\", goal);
    // Premises share their parts, and one that has failed settles the whole.
    if (parts.some((part) => this.follows.get(canonical(part)) === false)) return undefined;
    const all = [...new Set(this.facts.flatMap(({ sources }) => sources))];
    const follows = (part: Expr): boolean =>
      cached(this.follows, canonical(part), () => this.followsFrom(all, part));
    if (!parts.every(follows)) return undefined;
    return cached(this.needed, canonical(goal), () => {
      let sources = all;
      for (const piece of all.toReversed()) {
        const fewer = sources.filter((each) => each !== piece);
        if (this.followsFrom(fewer, goal)) sources = fewer;
      }
      return sources;
    });
  }

  private followsFrom(pieces: readonly Expr[], goal: Expr): boolean {
    const usable = this.facts
      .filter(({ sources }) => sources.every((each) => pieces.includes(each)))
      .map(({ formula }) => formula);
    return entails(usable, goal, this.setting);
  }

  /** Adds what the first lemma whose premises are met concludes. False if there is none. */
  private applyLemma(goal: Expr): boolean {
    this.unused ??= this.lemmas();
    for (const lemma of this.unused) {
      const sources = this.mayHelp(lemma, goal) && this.meeting(lemma);
      if (!sources) continue;
      const concluded = lemma.rule.holds.flatMap((each) => lemma.normal(each) ?? []);
      this.facts = [...this.facts, ...concluded.map((each) => ({ formula: each, sources }))];
      for (const [text, follows] of this.follows) if (!follows) this.follows.delete(text);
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
