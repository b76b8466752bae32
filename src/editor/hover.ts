/** What is shown over a name, in Markdown. */
import { showTerm, termOf } from "../check/signatures.js";
import type { RuleSet } from "../rules/rule-set.js";
import { showUsage, type Global } from "../syntax/globals.js";
import type { Analysis, Declaration } from "./analysis.js";
import { describe, offersIn } from "./describe.js";

const LISTED = 12;

/** A user's text may itself have backticks, as in a domain used as a set. */
const fenced = (text: string): string => `~~~~essence\n${text}\n~~~~`;

export function hoverText(
  analysis: Analysis,
  declaration: Declaration,
  rules: () => RuleSet,
): string {
  const { signature, category, type, isDomain } = describe(analysis, declaration);
  const facts = [
    type && `${isDomain ? "A domain of type" : "Type"}: \`${type}\``,
    category && `Category: ${category}`,
  ];
  const offer =
    declaration.isLocal || isDomain ? undefined : offersIn(analysis, rules).get(declaration.name);
  const choices = offer?.choices.slice(0, LISTED).map((choice) => `- \`${choice}\``) ?? [];
  if (offer && offer.count > LISTED) choices.push(`- and ${offer.count - BigInt(LISTED)} more`);
  return [fenced(signature), ...facts, offer && `Representations:\n${choices.join("\n")}`]
    .filter(Boolean)
    .join("\n\n");
}

export function hoverOfGlobal({ data, source }: Global): string {
  const types = data.operands.map(({ name, type }) => `- \`${name}\`: ${showTerm(termOf(type))}`);
  return [fenced(showUsage(data)), data.doc, types.join("\n"), `Defined in \`${source.name}\``]
    .filter(Boolean)
    .join("\n\n");
}
