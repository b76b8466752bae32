/** What a sound specification is close to: the models that one more fact would give it, and the types that would state its symmetry. */
import { statementsOf } from "../check/specification.js";
import { spaceOf, USUAL_OPTIONS } from "../emit/models.js";
import { describeNearMiss } from "../reformulate/near-misses.js";
import { matchDomain } from "../rules/match-domain.js";
import type { RuleSet } from "../rules/rule-set.js";
import { valueHints } from "../symmetry/values/hints.js";
import type { Analysis } from "./analysis.js";
import { diagnosticsOf, type Problem } from "./problems.js";

/** Each is at a variable's name. Whatever keeps the specification from being refined is left to the commands. */
export function hintsIn({ source, spec, isSound }: Analysis, rules: () => RuleSet): Problem[] {
  const hints: Problem[] = [];
  diagnosticsOf(source, () => {
    if (!spec || !isSound) return;
    for (const { message, remedy, span } of valueHints(spec)) {
      const { start, end } = span;
      hints.push({ severity: "hint", message: `${message}\n${remedy}`, start, end });
    }
    const finds = statementsOf(spec, "find");
    // An editor asks at every key, and few kinds of domain have a rule that can be nearly met.
    const mayMiss = finds.some(({ domain }) =>
      rules()
        .representations(domain.kind)
        .some(({ premises, pattern }) => premises.length > 1 && matchDomain(pattern, domain)),
    );
    if (!mayMiss) return;
    const { refinement } = spaceOf(spec, rules(), { ...USUAL_OPTIONS, channelling: false });
    for (const miss of refinement.nearMisses()) {
      const { start, end } =
        finds.find(({ name }) => name === miss.variable.name)?.nameSpan ?? miss.variable.span;
      const { message, remedy } = describeNearMiss(miss);
      hints.push({ severity: "hint", message: `${message}\n${remedy}`, start, end });
    }
  });
  return hints;
}
