/** What is left when a run is killed, or runs out of memory. */
import fs from "node:fs";
import { expect, test, vi } from "vitest";
import { OutputFolder } from "../src/files/output-folder.js";
import { fingerprint } from "../src/files/ledger.js";
import { Throttle } from "../src/solve/throttle.js";
import { COMMAND, RULER, throughSavileRow, until, workspace } from "./support/command.js";

const BEST = "out/model000001-16-solution000001.solution";
const FILES = { "r.eprime": RULER, "16.param": "letting n be 16" };

const objectiveIn = (text) => Number(/objective: (\d+)/.exec(text)[1]);

async function killOnce({ start, at }, flags, file = BEST) {
  const { child, ended } = start(`solve r.eprime 16.param -o out ${flags}`);
  await until(() => fs.existsSync(at(file)));
  child.kill("SIGKILL");
  await ended;
}

const minion = throughSavileRow("minion");

for (const [name, flags, file] of [
  ["auto", "--solver auto"],
  ["one file", "--solver gecode --solutions-in-one-file", "out/model000001-16.solutions"],
  ["Minion", minion && `--solver minion --savilerow ${minion.savilerow}`],
]) {
  test.skipIf(!flags)(`the best solution so far survives kill -9: ${name}`, async () => {
    const space = workspace(FILES);
    await killOnce(space, flags, file);
    expect(space.read(file ?? BEST)).toContain("not proved optimal");
    const check = `validate-solution --essence r.eprime --param 16.param --solution ${file ?? BEST}`;
    expect((await space.run(check)).status).toBe(0);
  });
}

test("a later run takes over from a killed one, and keeps a better solution of its", async () => {
  const space = workspace(FILES);
  await killOnce(space, "--solver gecode");
  // As if the killed run had gone on for hours, and died between recording one more and writing it.
  const kept = space.read(BEST).replace(/objective: \d+/, "objective: 177");
  const name = BEST.slice("out/".length);
  space.write(BEST, kept);
  fs.appendFileSync(space.at("out/.tincture-files"), `${fingerprint(kept)} ${name}\n1-a ${name}\n`);
  space.write("out/.tincture-4194305-x.tmp", "half a fi");

  const again = "solve r.eprime 16.param -o out --solver gecode";
  const { stderr } = await space.run([...again.split(" "), "--solver-options=--fail 50"]);
  expect(stderr).toMatch(/^warning: a run that was cut off had found a better solution.*\n$/);
  expect(space.read(`${BEST}.bak`)).toBe(kept);
  expect(objectiveIn(space.read(BEST))).toBeGreaterThan(177);
  expect(space.read(BEST)).not.toContain("best so far");
  expect(space.list("out", /^\./)).toEqual([".tincture-files"]);
});

test("a file is still ours if its writer died just before replacing it", () => {
  const { at, list } = workspace({});
  const write = (text) => {
    const folder = new OutputFolder(at("out"));
    folder.write("a.solution", text);
    folder.close();
  };
  write("one");
  fs.appendFileSync(at("out/.tincture-files"), `${fingerprint("two")} a.solution\n`);
  write("three");
  expect(list("out", /^a/)).toEqual(["a.solution"]);
});

test("of a burst of solutions the first is passed on at once, and the last within a second", () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
  const passed = [];
  const throttle = new Throttle((value) => passed.push(value));
  for (const value of [1, 2, 3]) throttle.offer(value);
  const atOnce = [...passed];
  vi.advanceTimersByTime(1000);
  vi.useRealTimers();
  expect([atOnce, passed]).toEqual([[1], [1, 3]]);
});

const ROWS = "[[i + j | j : int(1..10000)] | i : int(1..100000)]";

/** V8 aborts if the heap fills just as it enters certain functions, which is a matter of chance. */
const UNLUCKY = { retry: { count: 5, condition: /Check failed: needs_context/ } };

test.for([
  ["solve p.essence", "find x : matrix indexed by [int(1..1900000)] of int(0..9)"],
  [
    "validate-solution --essence p.essence --solution p.solution",
    `find x : int(0..9) such that x < |${ROWS}|`,
  ],
])("a full heap ends in a message and status 3: %s", UNLUCKY, async ([line, text]) => {
  const { run } = workspace({ "p.essence": text, "p.solution": "letting x be 1" });
  const { status, stderr } = await run(line, [
    process.execPath,
    "--max-old-space-size=60",
    COMMAND,
  ]);
  expect([status, stderr], stderr).toEqual([
    3,
    expect.stringMatching(/^error: out of memory: .*\n +hint: .*--max-old-space-size=.*\n$/),
  ]);
});
