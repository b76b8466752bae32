/** Every streamliner of one domain: the rules that match it, and those lifted from inside it. */
import { evaluate } from "../evaluate/evaluate.js";
import { assumptionOf, type Assumption } from "../rules/assumptions.js";
import { guardHolds } from "../rules/guards.js";
import { matchDomain } from "../rules/match-domain.js";
import type { StreamlinerRule } from "../rules/rule-set.js";
import { writtenOutContext, type Bindings, type Template } from "../rules/templates.js";
import { checkExpr } from "../check/expressions.js";
import { domainAsSet, integer, operation, reference, typeOf } from "../syntax/build.js";
import { freeNames, same, substitute } from "../syntax/traverse.js";
import type { Domain, Expr, ProductDomain } from "../syntax/tree.js";
import { fieldsOf } from "../syntax/types.js";

export interface Guess {
  /** From the outermost lift inwards, as in `every-member(odd)`. */
  readonly name: string;
  /** Likewise. Two guesses of one group contradict or repeat each other. */
  readonly group: string;
  readonly rules: readonly StreamlinerRule[];
  readonly assumption: Assumption;
}

/** Users' rules may lift from ever larger domains. No specification nests this deeply. */
const DEEPEST = 8;

function bindingsFor(rule: StreamlinerRule, domain: Domain): Bindings | undefined {
  const bindings = matchDomain(rule.pattern, domain)?.bindings;
  if (!bindings) return undefined;
  const { domains } = rule;
  const provably = (written: Expr): boolean => {
    const condition = substitute(
      checkExpr(written, writtenOutContext(bindings, domains)),
      bindings,
    );
    return freeNames(condition).size === 0 && evaluate(condition, new Map()) === true;
  };
  const applies = guardHolds(rule.guard(), {
    bindings: new Map(bindings).set("?self", domainAsSet(domain)),
    domains,
    provably,
    isStatic: () => true,
    isConstant: (operand) => freeNames(operand).size === 0,
  });
  return applies ? bindings : undefined;
}

function liftedDomain(lifts: Template, bindings: Bindings, rule: StreamlinerRule): Domain[] {
  const lifted = substitute(lifts.evaluable(bindings, rule.domains), bindings);
  return lifted.kind === "domain" ? [lifted.domain] : [];
}

/** These have any number of components, so no pattern can stand for them all. */
function ofComponent(domain: ProductDomain, at: number, guess: Guess): Guess {
  const field = fieldsOf(typeOf(domain))[at];
  const key = field === undefined ? integer(at + 1) : reference(field);
  const assumption: Assumption = (self, taken) => {
    const holds = guess.assumption(operation("index", [self, key]), taken);
    if (domain.kind !== "variant" || field === undefined) return holds;
    return operation("->", [{ ...operation("active", [self]), fields: [field] }, holds]);
  };
  const label = field ?? `component-${at + 1}`;
  return {
    ...guess,
    name: `${label}(${guess.name})`,
    group: `${label}/${guess.group}`,
    assumption,
  };
}

const isOnce = (rule: StreamlinerRule): boolean => rule.data.once;

export function guessesFor(
  domain: Domain,
  rules: readonly StreamlinerRule[],
  enclosing: readonly Domain[] = [],
): Guess[] {
  if (enclosing.length > DEEPEST || enclosing.some((outer) => same(outer, domain))) return [];
  const within = (inner: Domain): Guess[] => guessesFor(inner, rules, [...enclosing, domain]);
  const matching = rules.flatMap((rule) => {
    const bindings = bindingsFor(rule, domain);
    return bindings ? [{ rule, bindings }] : [];
  });
  const own = matching
    .filter(({ rule }) => !rule.lifts)
    .map(({ rule, bindings }) => ({
      name: rule.name,
      group: rule.data.group,
      rules: [rule],
      assumption: assumptionOf(rule, bindings),
    }));
  const lifted = matching.flatMap(({ rule, bindings }) =>
    (rule.lifts ? liftedDomain(rule.lifts, bindings, rule) : [])
      .flatMap(within)
      .filter((guess) => !(isOnce(rule) && guess.rules.some(isOnce)))
      .map((guess) => ({
        name: `${rule.name}(${guess.name})`,
        group: `${rule.data.group}/${guess.group}`,
        rules: [rule, ...guess.rules],
        assumption: assumptionOf(rule, bindings, guess.assumption),
      })),
  );
  const isProduct =
    domain.kind === "tuple" || domain.kind === "record" || domain.kind === "variant";
  const components = isProduct
    ? domain.items.flatMap((item, at) => within(item).map((each) => ofComponent(domain, at, each)))
    : [];
  return [...own, ...lifted, ...components];
}
