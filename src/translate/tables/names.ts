/** People's spellings of names, and the members that they stand for. */
import { unquoted } from "../../evaluate/literal.js";
import { cached } from "../../syntax/containers.js";
import { NameTable } from "../read/name-table.js";
import { asName } from "../read/value-file.js";

/** A quoted Essence name cannot hold a double quote, so this one stands for it. */
const WIDE_QUOTE = "＂";

export const essenceName = (text: string): string => asName(text.replaceAll('"', WIDE_QUOTE));

export const plainName = (name: string): string => unquoted(name).replaceAll(WIDE_QUOTE, '"');

/** A member's name, whatever its letter case, spaces, apostrophes and dashes. */
export function folded(text: string): string {
  if (/^(?:[A-Za-z\d\u00c0-\u00ff](?: ?[!-^a-~\u00c0-\u00ff])*)?$/.test(text))
    return text.toLowerCase();
  return text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_]+/g, " ")
    .replace(/[‘’ʼ]/g, "'")
    .replace(/[“”]/g, '"')
    .replace(/[‐-–]/g, "-");
}

/** A heading, such that `Group size` is `groupSize`. */
export const loose = (text: string): string => folded(text).replace(/[ .:"-]/g, "");

/** Whether one is the other, or its English plural. */
export function isSameNoun(a: string, b: string): boolean {
  const forms = (noun: string): string[] => [
    noun,
    `${noun}s`,
    `${noun}es`,
    noun.replace(/y$/, "ies"),
  ];
  return forms(loose(a)).includes(loose(b)) || forms(loose(b)).includes(loose(a));
}

/** Without a unit or a remark in brackets, as in `Weight (kg)`. */
export const bare = (heading: string): string =>
  heading.replace(/(?<=\S)\s*(?:[([][^([]*[)\]]|\?)$/, "");

/** The members of an enum, or the names that a table has for the values of a range. */
export class Roll {
  private readonly exact: NameTable;
  /** 0 marks a spelling that two names share. */
  private spellings?: Map<string, number>;

  constructor(readonly names: readonly string[]) {
    this.exact = NameTable.of(names);
  }

  /** Counted from 1. */
  position(text: string): number | undefined {
    const position = this.exact.position(text);
    if (position) return position;
    if (!this.spellings) {
      const spellings = new Map<string, number>();
      this.names
        .map(folded)
        .forEach((key, at) => spellings.set(key, spellings.has(key) ? 0 : at + 1));
      this.spellings = spellings;
    }
    return this.spellings.get(folded(text)) || undefined;
  }
}

const rolls = new WeakMap<readonly string[], Roll>();

export const rollOfEnum = (members: readonly string[]): Roll =>
  cached(rolls, members, () => new Roll(members.map(plainName)));
