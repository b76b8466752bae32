// What a benchmark needs from the source, where the library does not export it.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";

/** `exported` gives each name's file in src/, without its extension. */
export async function internals(exported) {
  const root = fileURLToPath(new URL("..", import.meta.url));
  const contents = Object.entries(exported)
    .map(([name, file]) => `export { ${name} } from "./src/${file}.ts";`)
    .join("\n");
  // The bundle lies inside the package, so that it finds the dependencies and the rules.
  const outfile = path.join(root, "dist", `internals-${process.pid}.mjs`);
  const target = { bundle: true, platform: "node", format: "esm", packages: "external" };
  await build({ stdin: { contents, resolveDir: root }, outfile, ...target });
  return import(pathToFileURL(outfile).href).finally(() => fs.rmSync(outfile));
}
