/**
 * A label names a model in words, as in `S=Occurrence + Explicit@12,15; no symmetry breaking`. It has
 * no number that depends on the rules, and leaves out whatever is as usual. This file is its syntax.
 */
import { parseChoices } from "../../refine/layout/options.js";
import type { UnnamedBreaking } from "../../symmetry/renaming.js";
import { didYouMean, fail } from "../../syntax/diagnostic.js";
import { isPlace } from "../sites/places.js";
import type { SymmetrySettings } from "./symmetries.js";

/** A choice that some constraints make, in place of the searched one. */
export interface Use {
  readonly choice: string;
  readonly places: readonly string[];
}

export interface Represented {
  readonly variable: string;
  readonly searched: string;
  readonly others: readonly Use[];
}

export interface Label extends SymmetrySettings {
  /** The decision variables that have a representation, and the givens whose one the user fixed. */
  readonly variables: readonly Represented[];
  /** Each as `rule(variable)@line`. */
  readonly implied: readonly string[];
  /** Each as `variable:name`. */
  readonly streamliners: readonly string[];
}

/** The label of a model that has nothing to choose. */
const PLAIN = "as written";
const KERNEL = "no symmetry breaking";

const LEVELS: readonly UnnamedBreaking[] = [
  "none",
  "fast",
  "fast-consecutive",
  "fast-allpairs",
  "complete-independently",
  "full",
];

/** The terms that take an argument. */
const KEYWORDS = ["implied", "leave", "break", "unnamed", "streamliner"] as const;

export const squeezed = (text: string): string => text.replace(/\s+/g, "");

const showRepresented = ({ variable, searched, others }: Represented): string =>
  [`${variable}=${searched}`, ...others.map(({ choice, places }) => `${choice}@${places.join()}`)] //
    .join(" + ");

export function showLabel(label: Label): string {
  const { symmetryBreaking, unnamedSymmetryBreaking: level } = label;
  const { leaveSymmetries = [], breakSymmetries = [] } = label;
  const terms = [
    ...label.variables.map(showRepresented),
    ...label.implied.map((name) => `implied ${name}`),
    ...(symmetryBreaking ? [] : [KERNEL]),
    ...(level === "none" ? [] : [`unnamed ${level}`]),
    ...breakSymmetries.map((name) => `break ${name}`),
    ...leaveSymmetries.map((name) => `leave ${name}`),
    ...label.streamliners.map((name) => `streamliner ${name}`),
  ];
  return terms.join("; ") || PLAIN;
}

const EXAMPLE = "a label reads like 'x=Occurrence + Explicit@12,15; no symmetry breaking'";

function unreadable(term: string, hint = EXAMPLE): never {
  return fail(`cannot read '${term}' as part of a model's label`, undefined, hint);
}

function parseRepresented(term: string): Represented {
  const [, variable = "", rest = ""] = /^([^=]+)=(.*)$/.exec(squeezed(term)) ?? [];
  const [searched = "", ...further] = rest.split("+");
  if (searched.includes("@"))
    unreadable(term, "the searched representation comes first, and has no line");
  if (!parseChoices(searched)) unreadable(term);
  const others = further.map((text): Use => {
    const [choice = "", places, ...excess] = text.split("@");
    if (!parseChoices(choice) || excess.length > 0) unreadable(term);
    if (!places || !places.split(",").every(isPlace))
      unreadable(term, `say the lines of the constraints that use ${choice}, as in '${choice}@12'`);
    return { choice, places: places.split(",") };
  });
  return { variable, searched, others };
}

function parseLevel(words: readonly string[]): UnnamedBreaking {
  const [word = "none", other] = words;
  if (other) fail(`a label cannot have both 'unnamed ${word}' and 'unnamed ${other}'`);
  const hint = didYouMean(word, LEVELS) ?? `the levels are ${LEVELS.join(", ")}`;
  return LEVELS.find((level) => level === word) ?? unreadable(`unnamed ${word}`, hint);
}

/** Terms may come in any order, and spaces and line breaks are free, even with the `$` of a comment. */
export function parseLabel(text: string): Label {
  const terms = text
    .replace(/^\s*\$/gm, "")
    .split(";")
    .map((term) => term.trim().replace(/\s+/g, " "))
    .filter(Boolean);
  if (terms.length === 0) fail("a model's label cannot be empty", undefined, EXAMPLE);
  const variables: Represented[] = [];
  const given = new Map<string, Set<string>>(KEYWORDS.map((keyword) => [keyword, new Set()]));
  for (const term of terms.filter((each) => each !== PLAIN && each !== KERNEL)) {
    const [keyword = "", ...words] = term.split(" ");
    const earlier = given.get(keyword);
    if (term.includes("=")) variables.push(parseRepresented(term));
    else if (earlier && words.length > 0) earlier.add(words.join(""));
    else unreadable(term, didYouMean(term, [PLAIN, KERNEL]) ?? didYouMean(keyword, KEYWORDS));
  }
  const after = (keyword: (typeof KEYWORDS)[number]): string[] => [...(given.get(keyword) ?? [])];
  return {
    variables,
    implied: after("implied"),
    symmetryBreaking: !terms.includes(KERNEL),
    leaveSymmetries: after("leave"),
    breakSymmetries: after("break"),
    unnamedSymmetryBreaking: parseLevel(after("unnamed")),
    streamliners: after("streamliner"),
  };
}
