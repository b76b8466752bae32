#!/usr/bin/env node
/** Starts the bundled command from V8's code cache. V8 ignores a cache from another version. */
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";

const folder = dirname(fileURLToPath(import.meta.url));
const [bundle, cache] = [join(folder, "cli.cjs"), join(folder, "cli.cache")];

function readCache(): Buffer | undefined {
  try {
    return readFileSync(cache);
  } catch {
    return undefined;
  }
}

// The build leaves only ASCII in the bundle.
const code = `(function (require, __filename, __dirname) {${readFileSync(bundle, "latin1")}\n})`;
const script = new Script(code, { filename: bundle, cachedData: readCache() });
if (process.env.TINCTURE_WRITE_CODE_CACHE) {
  process.on("exit", () => writeFileSync(cache, script.createCachedData()));
}
script.runInThisContext()(require, bundle, folder);
