/**
 * A flag that is given twice either adds up, or keeps one value and says so. That is a warning and
 * no error, since scripts put their defaults first and let a later flag override them.
 */
import type { Command, Option } from "commander";
import { cached } from "../../syntax/containers.js";

const adders = new WeakSet<object>();

/** Marks the parser of a flag whose uses all count. */
export function addingUp<Parser extends object>(parser: Parser): Parser {
  adders.add(parser);
  return parser;
}

export const addsUp = ({ parseArg }: Option): boolean => !!parseArg && adders.has(parseArg);

const valuesGiven = new WeakMap<Option, string[]>();

/** A switch that is set to no is noted before any flag is read, so a yes comes later, and holds. */
export function noteValue(option: Option, value: string): void {
  cached(valuesGiven, option, () => []).push(value);
}

/** Comes after the command has all its flags, and before they are read. */
export function watchFlags(command: Command): void {
  for (const option of command.options) {
    // A switch has no value, and means yes.
    command.on(`option:${option.name()}`, (value?: string) => noteValue(option, value ?? "yes"));
  }
}

/** A warning for each flag that was given a value that does not count. */
export function repeatsIn(command: Command): string[] {
  return command.options.flatMap((option) => {
    const values = valuesGiven.get(option) ?? [];
    const kept = values.at(-1);
    const dropped = [...new Set(values)].filter((value) => value !== kept);
    if (addsUp(option) || dropped.length === 0) return [];
    const others = dropped.map((value) => `'${value}'`).join(" or ");
    return `${option.long ?? option.flags} is given more than once, and takes one value: '${kept}' is used, and not ${others}`;
  });
}
