/** V8 takes several readings to compile the parser and the checker. They are made before the user waits for one. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { analyse } from "../editor/analysis.js";
import { packageRoot } from "../files/package-root.js";

/** More make little difference to bench/lsp.mjs. */
const ROUNDS = 16;

export function warmUp(): void {
  // Otherwise the heap for new objects grows in many steps, each of which delays an answer.
  setFlagsFromString("--semi-space-growth-factor=16");
  const folder = join(packageRoot(), "examples");
  const sources = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".essence"))
    .map((name) => ({ name, text: readFileSync(join(folder, name), "utf8") }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { name, text } of sources) {
      // A piece is cut out of some, since errors take paths of their own.
      const cut =
        round % 2 === 0 ? text.length : Math.floor((text.length * (ROUNDS + round)) / (2 * ROUNDS));
      void analyse({ name, text: text.slice(0, cut) + text.slice(cut + 2) }).problems;
    }
  }
}
