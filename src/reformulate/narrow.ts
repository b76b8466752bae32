/**
 * Gives a variable the choices of a narrower domain, where a constraint means what an attribute does in
 * other words than absorb.ts knows. The choices that it had keep their numbers.
 */
import { provesNatural } from "../algebra/prove.js";
import { withAttributes } from "../refine/forms/domains.js";
import { menusFor, type Menu } from "../refine/layout/options.js";
import { definedValue, type Scope } from "../refine/scope.js";
import { matchDomain } from "../rules/match-domain.js";
import { counts } from "../rules/meaning/outline.js";
import { isMetavariable } from "../rules/snippets.js";
import { isCollectionDomain, isOp, typeOf } from "../syntax/build.js";
import { onlyOf } from "../syntax/containers.js";
import { contains, isStatic } from "../syntax/traverse.js";
import type { CollectionDomain, Expr } from "../syntax/tree.js";
import { isNewTo, withinReach } from "./absorb.js";
import { erased, type Subject } from "./facts.js";
import { equivalentSources, waysToMeet } from "./premises.js";

const isLookup = (each: Expr): boolean =>
  isOp(each, "apply") || (isOp(each, "index") && typeOf(each.args[0]).kind !== "tuple");

/** A quick test: an attribute with a value bounds a number of members, whatever those are. */
const mayCount = (piece: Expr): boolean => counts(piece) && !contains(piece, isLookup);

const isQuantified = (constraint: Expr): boolean =>
  isOp(constraint, "and") || contains(constraint, (each) => isOp(each, "or"));

/** The domain with the attributes that the constraints mean, and the pieces that say no more than those. */
function narrowed(
  whole: Subject,
  stated: CollectionDomain,
  scope: Scope,
): { domain: CollectionDomain; pieces: Expr[] } {
  const subject = {
    ...whole,
    constraints: whole.facts
      .piecesAbout(whole)
      .filter((piece) => mayCount(whole.facts.inlined(piece))),
  };
  const written = erased(subject.domain);
  let domain = stated;
  const pieces: Expr[] = [];
  if (!isCollectionDomain(written)) return { domain, pieces };
  for (const rule of subject.constraints.length > 0
    ? scope.session.rules.attributes(domain.kind)
    : []) {
    const { attribute: name, means: template, domains } = rule;
    const amount = onlyOf(rule.pattern.attributes)?.value;
    const known = matchDomain({ ...rule.pattern, attributes: [] }, written)?.bindings;
    if (!amount || !isMetavariable(amount) || !known || !isNewTo(domain, name)) continue;
    if (!isQuantified(template.written) && subject.constraints.every(isQuantified)) continue;
    const question = { subject, known: known.set("?self", subject.variable), domains, scope };
    for (const { values, met } of waysToMeet([{ shape: "", template }], question)) {
      const [piece] = equivalentSources([met], subject);
      const found = values.get(amount.name);
      if (!piece || !found || !isStatic(found) || pieces.includes(piece)) continue;
      const plain = definedValue(found, scope);
      const value = name === "maxSize" ? definedValue(withinReach(found, written), scope) : plain;
      if (!plain || !value || !provesNatural(plain, scope)) continue;
      domain = withAttributes(domain, [...domain.attributes, { name, value }]);
      pieces.push(piece);
      break;
    }
  }
  return { domain, pieces };
}

/** `offered` has the choices of the declared domain. Those that the narrower one has too take its bounds. */
export function narrowedMenus(
  subject: Subject,
  stated: CollectionDomain,
  offered: Menu,
  scope: Scope,
): { kept: Menu; added: Menu } {
  const { domain, pieces } = narrowed(subject, stated, scope);
  if (pieces.length === 0) return { kept: offered, added: [] };
  const menu = menusFor(domain, "find", scope)
    .flat()
    .map((candidate) => ({ ...candidate, sources: pieces, premises: pieces }));
  return {
    kept: offered.map(
      (old) =>
        menu.find(
          ({ representation, count }) =>
            representation === old.representation && count === old.count,
        ) ?? old,
    ),
    added: menu.filter(
      ({ representation }) => !offered.some((old) => old.representation === representation),
    ),
  };
}
