/** Flags and help text that several commands share. */
import { InvalidArgumentError, Option } from "commander";

export const dialectOption = (): Option =>
  new Option("--dialect <version>", "read as this version of Essence, whatever the header says") //
    .choices(["1.2", "1.3"]);

export const outputFormatOption = (): Option =>
  new Option("--output-format <format>", "how to write solutions")
    .choices(["plain", "json"])
    .default("plain");

export function positiveInteger(text: string): number {
  if (/^\d{1,15}$/.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("It must be a whole number, at least 1.");
}

/** For `command.addHelpText("after", …)`. Each line is what follows `tincture`. */
export const examples = (...lines: string[]): string =>
  `\nExample${lines.length > 1 ? "s" : ""}:\n${lines.map((line) => `  tincture ${line}`).join("\n")}`;
