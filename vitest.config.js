import { defineConfig } from "vitest/config";
import { compiledSource } from "./scripts/compile-for-tests.mjs";

export default defineConfig({
  plugins: [compiledSource],
  test: {
    include: ["test/**/*.test.{ts,js}"],
    globalSetup: "scripts/compile-for-tests.mjs",
    server: { deps: { external: [/\/\.compiled\//] } },
    forceRerunTriggers: ["**/src/**", "**/rules/**/*.yaml"],
    // A worker keeps its modules, their optimised code and its solver from one file to the next.
    isolate: false,
    // As the command sets them: see tuneWebAssembly.
    execArgv: ["--wasm-tiering-budget=150000000", "--wasm-lazy-validation"],
    testTimeout: 300_000,
    hookTimeout: 120_000,
    maxWorkers: "100%",
  },
});
