/** How the command starts, and what the library does to its caller's process. */
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { workspace } from "./support/command.js";

/** Runs a copy of the launcher on a stand-in for the bundle, and says whether it offered V8 the cache. */
function launcher() {
  const { at, write, run } = workspace({
    "dist/cli.cjs": 'console.log("one");',
    "spy.cjs": `const vm = require("node:vm");
      vm.Script = new Proxy(vm.Script, {
        construct: (Script, args) => (console.log(!!args[1].cachedData), new Script(...args)),
      });
      if (process.argv[2] === "warm") process.env.TINCTURE_WRITE_CODE_CACHE = "1";
      if (process.argv[2] === "elsewhere") Object.defineProperty(process, "arch", { value: "z80" });`,
  });
  fs.copyFileSync("dist/tincture.cjs", at("dist/tincture.cjs"));
  const program = [process.execPath, "-r", "./spy.cjs", "dist/tincture.cjs"];
  return { write, launch: async (word) => (await run(word, program)).stdout };
}

test("the code cache serves only the platform and the source that it was made for", async () => {
  const { write, launch } = launcher();
  await launch("warm");
  expect(await launch("again")).toBe("true\none\n");
  expect(await launch("elsewhere")).toBe("false\none\n");
  write("dist/cli.cjs", 'console.log("two");');
  expect(await launch("edited")).toBe("false\ntwo\n");
});

test("the library leaves V8's flags alone", async () => {
  const { run } = workspace({
    // The tag is a hash of V8's version and flags.
    "program.mjs": `import { cachedDataVersionTag as tag } from "node:v8";
      const before = tag();
      const { check, solve } = await import(${JSON.stringify(path.resolve("dist/index.js"))});
      const { status } = await solve(check("find x, y : int(1..3) such that x < y"));
      console.log(status, tag() === before);`,
  });
  expect((await run("program.mjs", [process.execPath])).stdout).toBe("satisfiable true\n");
});
