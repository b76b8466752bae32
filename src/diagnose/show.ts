/** A diagnosis as text for a terminal. */
import { cached } from "../syntax/containers.js";
import { clip } from "../translate/explain.js";
import type { Culprit, Diagnosis, Place } from "./diagnosis.js";

/** Of one constraint's instances, and of the parameters, this many are listed. The JSON has them all. */
const LISTED = 30;

const at = ({ file, line }: Place): string => `${file}:${line}`;

function headingOf(culprit: Culprit): string {
  const { kind, text, variable } = culprit;
  if (kind === "attribute") return `${at(culprit)}: ${text}, in the domain of ${variable}`;
  return `${at(culprit)}: ${kind === "objective" ? `${text} has to have a value` : text}`;
}

function detailOf({ bindings, part, undefined: cause }: Culprit): string {
  const values = bindings.map(({ name, value }) => `${name} = ${value}`).join(", ");
  return [values && `for ${values}`, part, cause].filter(Boolean).join(": ");
}

const shortened = (lines: readonly string[]): string[] => [
  ...lines.slice(0, LISTED),
  ...(lines.length > LISTED ? [`and ${lines.length - LISTED} more`] : []),
];

function listed(culprits: readonly Culprit[]): string {
  const groups = new Map<string, string[]>();
  for (const each of culprits) cached(groups, headingOf(each), () => []).push(detailOf(each));
  const lines = [...groups].flatMap(([heading, details]) => [
    `  ${heading}`,
    ...shortened(details.filter(Boolean)).map((each) => `      ${each}`),
  ]);
  return lines.join("\n");
}

const paragraphs = (texts: readonly (string | false)[]): string =>
  `${texts.filter(Boolean).join("\n\n")}\n`;

export function showDiagnosis({
  status,
  minimal,
  conflict,
  variables,
  parameters,
}: Diagnosis): string {
  if (status === "satisfiable") return "There is a solution, so nothing conflicts.\n";
  if (status === "unknown") return "It is not known whether there is a solution.\n";
  const declarations = variables.map((each) => `  ${at(each)}: ${each.text}`).join("\n");
  const values = shortened(parameters.map(({ name, value }) => clip(`${name} = ${value}`)));
  const where = values.length > 0 && `where\n\n${values.map((each) => `  ${each}`).join("\n")}`;
  if (conflict.length === 0)
    return paragraphs([
      "There is no solution, since this domain has no value:",
      declarations,
      where,
    ]);
  const one = "This cannot hold";
  const several = "These cannot all hold";
  const ending = !minimal
    ? "This set is not minimal: some tests ran out of time or were too large, so some of it may be blameless."
    : conflict.length > 1 && "This set is minimal: without any one of them, the others can hold.";
  return paragraphs([
    `There is no solution. ${conflict.length > 1 ? several : one}:`,
    listed(conflict),
    declarations && `with\n\n${declarations}`,
    where,
    ending,
  ]);
}
