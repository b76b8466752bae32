/** Checks rules against the evaluator, exhaustively over instances derived from their patterns. */
import { InputError, type Span } from "../../syntax/diagnostic.js";
import type { RuleFile } from "../format.js";
import { checkAttribute } from "./attribute.js";
import { checkImplied } from "./implied.js";
import { refute, Refuted, type Failure, type Tally } from "./outcome.js";
import { checkRepresentation, type Encoded } from "./representation.js";
import { checkGeneralRewrite, checkOwnRewrite } from "./rewrite.js";
import { checkStreamliner } from "./streamliner.js";
import { subjectsOf } from "./subjects.js";

export interface Verdict extends Readonly<Tally> {
  readonly kind:
    "representation" | "rewrite" | "attribute" | "reformulation" | "implied" | "streamliner";
  readonly name: string;
  readonly span: Span;
  readonly failure?: Failure;
}

function judge(
  kind: Verdict["kind"],
  name: string,
  span: Span,
  check: (tally: Tally) => void,
): Verdict {
  const tally: Tally = { instances: 0, cases: 0, tooLarge: 0 };
  try {
    check(tally);
    if (tally.cases === 0) {
      const hint = tally.tooLarge
        ? "every instance is too large to search, or has an infinite part"
        : "no small operands or domains fit both its pattern and its 'when'";
      refute(
        `no instance exercised the ${kind === "implied" ? "implied constraint" : kind} '${name}'`,
        span,
        [],
        hint,
      );
    }
    return { kind, name, span, ...tally };
  } catch (error) {
    if (error instanceof Refuted) return { kind, name, span, ...tally, failure: error.failure };
    if (!(error instanceof InputError)) throw error;
    return {
      kind,
      name,
      span,
      ...tally,
      failure: { ...error.diagnostics[0]!, counterexample: [] },
    };
  }
}

/** A verdict on each thing that the file defines. The rules of a faulty representation get none. */
export function* checkRuleFile(file: RuleFile): Generator<Verdict> {
  const { representation, reformulations, rewrites, attributes, implied, streamliners } =
    subjectsOf(file);
  for (const rule of attributes) {
    yield judge("attribute", rule.attribute, rule.span, (tally) => checkAttribute(rule, tally));
  }
  for (const rule of reformulations) {
    yield judge("reformulation", rule.name, rule.span, (tally) =>
      checkRepresentation(rule, [], tally),
    );
  }
  for (const rule of implied) {
    yield judge("implied", rule.name, rule.span, (tally) => checkImplied(rule, tally));
  }
  for (const rule of streamliners) {
    yield judge("streamliner", rule.name, rule.span, (tally) => checkStreamliner(rule, tally));
  }
  let instances: Encoded[] = [];
  if (representation) {
    const verdict = judge("representation", representation.name, representation.span, (tally) => {
      instances = checkRepresentation(representation, rewrites, tally);
    });
    yield verdict;
    if (verdict.failure) return;
  }
  for (const rule of rewrites) {
    yield judge("rewrite", rule.name, rule.span, (tally) =>
      rule.owner ? checkOwnRewrite(rule, instances, tally) : checkGeneralRewrite(rule, tally),
    );
  }
}
