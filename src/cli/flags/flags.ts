/** Flags and help text that several commands share. */
import { InvalidArgumentError, Option } from "commander";
import { DEFAULTS } from "../conjure/mode.js";
import { addingUp } from "./repeats.js";

export const dialectOption = (): Option =>
  new Option("--dialect <version>", "read as this version of Essence, whatever the header says") //
    .choices(["1.2", "1.3"]);

export const outputFormatOption = (help: string): Option =>
  new Option("--output-format <format>", help)
    .choices(["plain", "json", "jsonstream"])
    .default("plain");

export const solutionFormatOption = (): Option =>
  outputFormatOption("how to write solutions").choices(["plain", "json", "jsonstream", "csv"]);

export const outputDirectoryOption = (what: string): Option =>
  new Option("-o, --output-directory <dir>", `where to write ${what}`).default(
    DEFAULTS.outputDirectory,
  );

export const lineWidthOption = (): Option =>
  new Option("--line-width <columns>", "where to break lines, or 0 for nowhere")
    .argParser((text) => (text === "0" ? Infinity : positiveInteger(text)))
    .default(DEFAULTS.lineWidth);

/** It also takes `true`, `false`, `on` and `off`, and alone it means yes. */
export const yesNoOption = (flag: string, help: string, otherwise: "yes" | "no" = "yes"): Option =>
  new Option(`${flag} <yes|no>`, help).choices(["yes", "no"]).default(otherwise);

export const repeated = addingUp((value: string, earlier: readonly string[] = []): string[] => [
  ...earlier,
  value,
]);

export const rulesOption = (): Option =>
  new Option("--rules <dir>", "also use the rule files in this folder; repeatable").argParser(
    repeated,
  );

export function wholeNumber(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number.");
}

export function positiveInteger(text: string): number {
  if (/^\d{1,15}$/.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("It must be a whole number, at least 1.");
}

/** For `command.addHelpText("after", …)`. Each line is what follows `tincture`. */
export const examples = (...lines: string[]): string =>
  `\nExample${lines.length > 1 ? "s" : ""}:\n${lines.map((line) => `  tincture ${line}`).join("\n")}`;
