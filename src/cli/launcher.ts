#!/usr/bin/env node
/**
 * Starts the bundled command from V8's code cache. V8 itself checks only its own version and the
 * length of the source, so the cache starts with the platform and the very source that it is for.
 */
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";

const folder = dirname(fileURLToPath(import.meta.url));
const [bundle, cache] = [join(folder, "cli.cjs"), join(folder, "cli.cache")];

const source = readFileSync(bundle);
const { platform, arch, version, versions } = process;
const key = Buffer.from(`${platform} ${arch} ${version} ${versions.v8} ${source.length}\n`);

function readCache(): Buffer | undefined {
  try {
    const stored = readFileSync(cache);
    const start = key.length + source.length;
    const fits =
      stored.subarray(0, key.length).equals(key) &&
      stored.subarray(key.length, start).equals(source);
    return fits ? stored.subarray(start) : undefined;
  } catch {
    return undefined;
  }
}

// The build leaves only ASCII in the bundle.
const code = `(function (require, __filename, __dirname) {${source.toString("latin1")}\n})`;
const script = new Script(code, { filename: bundle, cachedData: readCache() });
if (process.env.TINCTURE_WRITE_CODE_CACHE) {
  process.on("exit", () => {
    const unfinished = `${cache}.${process.pid}`;
    writeFileSync(unfinished, Buffer.concat([key, source, script.createCachedData()]));
    renameSync(unfinished, cache);
  });
}
script.runInThisContext()(require, bundle, folder);
