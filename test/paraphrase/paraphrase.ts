/**
 * Rewrites a specification, from a seed, in ways that keep its meaning. Each rewrite follows from the
 * language's definition, and none from a rule file.
 */
import { shuffled } from "../../src/evaluate/random.js";
import { InputError } from "../../src/syntax/diagnostic.js";
import { showExpr } from "../../src/syntax/print/printer.js";
import { Random } from "../property/random.js";
import { Draft, type Edit, type Rewrite } from "./draft.js";
import { COLLECTIONS } from "./rewrites/collections.js";
import { COMPARISONS } from "./rewrites/comparisons.js";
import { LOGIC } from "./rewrites/logic.js";
import { LOOPS } from "./rewrites/loops.js";
import { OMISSIONS, SLIPS } from "./rewrites/near-misses.js";
import { STATEMENTS } from "./rewrites/statements.js";

export interface Step {
  readonly rewrite: string;
  readonly before: string;
  readonly after: string;
  /** The whole specification after it. */
  readonly text: string;
}

/** The rewrite, at a random one of the expressions that it is for. */
const somewhere =
  (rewrite: Rewrite): Edit =>
  (draft, random) => {
    for (const site of shuffled(draft.sites, () => random.next())) {
      const other = rewrite(site.expr, { draft, names: site.names, random });
      if (!other) continue;
      const statements = draft.replaced(site, other);
      return { statements, before: showExpr(site.expr), after: showExpr(other) };
    }
    return undefined;
  };

const editsOf = (rewrites: Record<string, Rewrite>, edits: Record<string, Edit>) => [
  ...Object.entries(rewrites).map(([name, rewrite]) => ({ name, edit: somewhere(rewrite) })),
  ...Object.entries(edits).map(([name, edit]) => ({ name, edit })),
];

const KEEPING = editsOf({ ...COMPARISONS, ...LOGIC, ...LOOPS, ...COLLECTIONS }, STATEMENTS);
const CHANGING = editsOf(SLIPS, OMISSIONS);

export const REWRITES: readonly string[] = KEEPING.map(({ name }) => name);

/** A rewrite may leave the language, as when it hides the constraint that bounds a variable. */
function drafted(text: string): Draft | undefined {
  try {
    return new Draft(text);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function stepsFrom(text: string, edits: typeof KEEPING, count: number, random: Random): Step[] {
  const steps: Step[] = [];
  let draft = new Draft(text);
  for (const { name, edit } of shuffled(edits, () => random.next())) {
    if (steps.length === count) break;
    const change = edit(draft, random);
    const changed = change && draft.show(change.statements);
    const next = changed && changed !== draft.show() && drafted(changed);
    if (!next) continue;
    steps.push({ rewrite: name, before: change.before, after: change.after, text: changed });
    draft = next;
  }
  return steps;
}

/** From one to four rewrites, each of another kind and of the result of the last. None if none applies. */
export function paraphrase(text: string, seed: number): Step[] {
  const random = new Random(seed);
  return stepsFrom(text, KEEPING, random.between(1, 4), random);
}

/** One of the `REWRITES`, if it applies. */
export function rewritten(text: string, rewrite: string, seed: number): Step[] {
  const edits = KEEPING.filter(({ name }) => name === rewrite);
  return stepsFrom(text, edits, 1, new Random(seed));
}

/** One small change that probably does not keep the meaning. */
export const nearMiss = (text: string, seed: number): Step | undefined =>
  stepsFrom(text, CHANGING, 1, new Random(seed))[0];
