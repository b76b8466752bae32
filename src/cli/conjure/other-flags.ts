/** Conjure's flags that mean nothing here. Those that would change the answers are refused. */
import { Option, type Command } from "commander";
import { fail } from "../../syntax/diagnostic.js";
import { repeatsIn, watchFlags } from "../flags/repeats.js";
import { sendWarningsTo, warn } from "../terminal.js";
import { AS_CONJURE } from "./mode.js";

const EVERYWHERE = [
  "--log-level <level>",
  "--limit-time <seconds>",
  "--line-width <columns>",
  "-v",
];

const REFINING = [
  ...["--verbose-trail", "--rewrites-trail", "--log-choices"],
  ...["fails", "successes", "attempts"].map((event) => `--log-rule-${event}`),
  ...["-q, --strategy-q <strategy>", "--responses <answers>", "--representation-levels"],
  ...["givens", "auxiliaries", "quantifieds", "cuts"].map(
    (of) => `--representations-${of} <strategy>`,
  ),
  ...["--follow-model <file>", "--choices <file>"],
];

/** By command. A command that has a flag of the same name keeps its own. */
const IDLE: Readonly<Record<string, readonly string[]>> = {
  modelling: [...REFINING, "--output-format <format>"],
  solve: [...REFINING, "--cgroups", "--runsolver-memory-limit <megabytes>"],
  "translate-parameter": [],
  "translate-solution": [],
  "validate-solution": ["--output-format <format>"],
  "type-check": [],
  streamlining: [],
  pretty: [],
  ide: [],
};

const REFUSED: Readonly<Record<string, readonly (readonly [flag: string, reason: string])[]>> = {
  solve: [["--graph-solver", "there is no graph solver"]],
  "translate-parameter": [["--output-format <format>", "Savile Row reads only Essence′"]],
  pretty: [
    ["--normalise-quantified", "names stay as they are written"],
    ["--remove-unused", "every declaration stays"],
  ],
};

/** Their standard output is data, so it has no room for a warning. */
const printsData = (command: Command): boolean =>
  ["pretty", "ide", "streamlining"].includes(command.name()) ||
  ["count", "countSolutions"].some((flag) => command.getOptionValue(flag));

export const warnIdle = (flag: string, reason = ""): void =>
  warn(`${flag} has no effect in Tincture${reason && `: ${reason}`}`);

export function addOtherFlags(command: Command): void {
  const own = IDLE[command.name()];
  const taken = new Set(command.options.flatMap(({ long, short }) => [long, short]));
  const add = (flags: string): Option[] => {
    const option = new Option(flags).hideHelp();
    const isTaken = [option.long, option.short].some((name) => name && taken.has(name));
    if (!isTaken) command.addOption(option);
    return isTaken ? [] : [option];
  };
  const idle = own ? [...own, ...EVERYWHERE].flatMap(add) : [];
  const refused = (REFUSED[command.name()] ?? []).flatMap(([flags, reason]) =>
    add(flags).map((option) => ({ option, reason })),
  );
  const valueOf = (option: Option): unknown => command.getOptionValue(option.attributeName());
  watchFlags(command);
  command.hook("preAction", () => {
    if (AS_CONJURE && !printsData(command)) sendWarningsTo("stdout");
    // A value that is dropped may change the data, so even those commands tell of it.
    for (const message of repeatsIn(command)) warn(message);
    if (AS_CONJURE && printsData(command)) sendWarningsTo("nowhere");
    for (const { option, reason } of refused) {
      // These values ask for nothing.
      if (valueOf(option) && valueOf(option) !== "plain")
        fail(`${option.long} is not supported: ${reason}`);
    }
    for (const option of idle)
      if (valueOf(option) !== undefined) warnIdle(option.long ?? option.flags);
  });
}
