/** No use of a flag is dropped in silence. */
import { Command } from "commander";
import { expect, test } from "vitest";
import { COMMANDS } from "../../src/cli/all-commands.js";
import { addsUp } from "../../src/cli/flags/repeats.js";
import { workspace } from "../support/command.js";

const FILES = { "p.essence": "find s : set (size 2) of int(1..3)" };

test("every flag whose help says that it is repeatable adds up", () => {
  const program = new Command();
  for (const register of COMMANDS) register(program);
  const repeatable = program.commands
    .flatMap(({ options }) => options)
    .filter(({ description }) => description.includes("repeatable"));
  expect(repeatable.length).toBeGreaterThan(20);
  expect(repeatable.filter((option) => !addsUp(option)).map(({ long }) => long)).toEqual([]);
});

test.for([
  ["modelling p.essence -o a -ob --count", "'b' is used, and not 'a'"],
  ["modelling p.essence --count --channelling --channel=off", "'no' is used, and not 'yes'"],
  ["modelling p.essence --count --count=no", "'yes' is used, and not 'no'"],
  ["--conjure pretty p.essence --line-width 10 --line-width=80", "'80' is used, and not '10'"],
])("%s warns of the value that it drops", async ([line, warning]) => {
  const { status, stderr } = await workspace(FILES).run(line);
  expect([status, stderr]).toEqual([0, expect.stringContaining(warning)]);
});

test("solve runs every model that is named, in order, and counts a kernel's solutions once", async () => {
  const { stdout, stderr } = await workspace(FILES).run([
    ...["solve", "p.essence", "--solver", "gecode", "--solver=gecode", "--number-of-solutions=all"],
    ...["--model-id", "1", "--model", "s=Explicit; leave s.order", "--model-id", "0"],
  ]);
  expect(stderr).toBe("");
  expect(stdout.match(/(?<= is )s=.*|\d+ solutions/g)).toEqual([
    ...["s=Occurrence", "3 solutions", "s=Explicit; leave s.order", "3 solutions"],
    ...["s=Explicit", "3 solutions"],
  ]);
});
