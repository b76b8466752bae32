/** A command that fails says why, and counts what it does not show. */
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";

test.each([
  ["1234567890", /error: .*1234567890/],
  ["1".repeat(30), /error: .*must be numbers between commas/],
])("--streamliners %s gets a message", async (number, message) => {
  const { run } = workspace({ "p.essence": "find s : set of int(1..3)" });
  const { status, stderr } = await run(`solve p.essence --streamliners ${number}`);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test("the errors that are not shown are counted, each name once", async () => {
  const uses = Array.from({ length: 150 }, (_, at) => `such that x = y${at} + y${at}\n`);
  const { run } = workspace({ "p.essence": `find x : int(1..3)\n${uses.join("")}` });
  expect((await run("type-check p.essence")).stderr).toMatch(/\nand 50 more\n$/);
});
