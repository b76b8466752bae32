import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";
import { compiledSource } from "./scripts/compile-for-tests.mjs";

/** These take longest. Started first, they leave no worker to finish alone. */
const LONG = [
  "property/coverage",
  "rules/check",
  "docs",
  "playground",
  "streamliners",
  "solve-differential",
  "property",
  "compare-command",
  "rules/mutation",
  "conjure-scripts",
];

class LongFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => {
      const at = LONG.findIndex((name) => moduleId.endsWith(`/test/${name}.test.ts`));
      return at < 0 ? LONG.length : at;
    };
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  plugins: [compiledSource],
  test: {
    include: ["test/**/*.test.{ts,js}"],
    globalSetup: "scripts/compile-for-tests.mjs",
    // The short run diagnoses fewer random conflicts.
    env: process.env.TINCTURE_FULL ? {} : { CONFLICTS: process.env.CONFLICTS ?? "5" },
    setupFiles: "test/support/setup.ts",
    server: { deps: { external: [/\/\.compiled\//] } },
    forceRerunTriggers: ["**/src/**", "**/rules/**/*.yaml"],
    // A worker keeps its modules, their optimised code and its solver from one file to the next.
    isolate: false,
    // As the command sets them: see tuneWebAssembly.
    execArgv: ["--wasm-tiering-budget=150000000", "--wasm-lazy-validation"],
    sequence: { sequencer: LongFirst },
    testTimeout: 300_000,
    hookTimeout: 120_000,
    maxWorkers: "100%",
  },
});
