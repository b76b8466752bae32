/** Rewrites the looser spellings that Conjure's command line allows into those that Commander reads. */
import type { Command, Option } from "commander";
import { onlyOf } from "../../syntax/containers.js";
import { fail } from "../../syntax/diagnostic.js";
import { noteValue } from "../flags/repeats.js";
import { AS_CONJURE, CONJURE_FLAG } from "./mode.js";

const TRUTHS = new Map([
  ...["yes", "true", "on", "enabled", "1"].map((word) => [word, "yes"] as const),
  ...["no", "false", "off", "disabled", "0"].map((word) => [word, "no"] as const),
]);

const truthOf = (word = ""): "yes" | "no" | undefined => TRUTHS.get(word.toLowerCase());

/** `compare` takes several truth values for one flag. */
function truthsOf(text = ""): string | undefined {
  const truths = text.split(",").map((word) => truthOf(word));
  return text === "both" ? text : truths.every(Boolean) ? truths.join() : undefined;
}

/** Conjure's, which would otherwise be taken for a misspelling or for a specification. */
const MISSING_COMMANDS = [
  ...["diff", "split", "symmetry-detection", "parameter-generator", "autoig", "boost"],
  "tsdef",
];

/** The command whose name is the word, or is the only one to start with it. */
function commandFor(word: string, { commands }: Command): Command | undefined {
  if (MISSING_COMMANDS.includes(word)) fail(`Tincture does not have Conjure's command '${word}'`);
  const namesOf = (command: Command): string[] => [command.name(), ...command.aliases()];
  const started = commands.filter((each) => namesOf(each).some((name) => name.startsWith(word)));
  if (started.length > 1 && word)
    fail(`'${word}' is the start of ${started.map((each) => each.name()).join(" and ")}`);
  return onlyOf(started);
}

function optionFor(word: string, { options }: Command): Option | undefined {
  const exact = options.find(({ long, short }) => long === word || short === word);
  const isLong = word.startsWith("--") && !"--help".startsWith(word);
  if (exact || !isLong) return exact;
  // Of `--model` and `--model-id`, `--mod` means the one that the other starts with.
  const started = options.filter(({ long }) => long?.startsWith(word));
  return started.find(({ long = "" }) => started.every((other) => other.long?.startsWith(long)));
}

/** A flag may be cut short, a switch may have a truth value, and a flag that takes one may go without. */
function flagsOf(args: readonly string[], command: Command): string[] {
  const result: string[] = [];
  const pending = args.toReversed();
  for (let arg; (arg = pending.pop()) !== undefined;) {
    if (arg === "--") return [...result, arg, ...pending.reverse()];
    const [, word = "", written] = /^(-[^=]+)(?:=(.*))?$/s.exec(arg) ?? [];
    const option = word ? optionFor(word, command) : undefined;
    const flag = option?.long ?? word;
    if (!option) result.push(arg);
    else if (String(option.argChoices) === "yes,no") {
      const value = written ?? (truthsOf(pending.at(-1)) ? pending.pop() : "yes");
      result.push(`${flag}=${truthsOf(value) ?? value}`);
    } else if (option.required) {
      // The value may itself look like a flag.
      const value = written ?? pending.pop();
      result.push(value === undefined ? flag : `${flag}=${value}`);
    } else if (written === undefined || truthOf(written) === "yes") result.push(flag);
    else if (truthOf(written) === "no") noteValue(option, "no");
    else fail(`'${flag}' takes yes or no, not '${written}'`);
  }
  return result;
}

export function normalised(written: readonly string[], program: Command): string[] {
  const at = written.indexOf(CONJURE_FLAG);
  const args = AS_CONJURE && at >= 0 ? written.toSpliced(at, 1) : written;
  const [first = "", ...rest] = args;
  // Conjure's notebook extension runs it so, and takes a failure to mean that it is not installed.
  if (AS_CONJURE && args.length === 0) return ["--help"];
  if (first === "-v" && rest.length === 0) return ["--version"];
  const command = first.startsWith("-") ? undefined : commandFor(first, program);
  if (command) return [command.name(), ...flagsOf(rest, command)];
  // Conjure's default command.
  const modelling = commandFor("modelling", program);
  const namesFile = args.some((arg) => arg.endsWith(".essence"));
  const isMisspelt = /^[a-z][a-z-]*$/.test(first);
  return AS_CONJURE && modelling && namesFile && !isMisspelt
    ? [modelling.name(), ...flagsOf(args, modelling)]
    : [...args];
}
