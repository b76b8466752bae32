#!/usr/bin/env node
/**
 * Starts the bundled command from V8's code cache. V8 itself checks only its own version and the
 * length of the source, so the cache starts with the platform and the very source that it is for.
 */
import { closeSync, fstatSync, openSync, readSync, renameSync, writeFileSync } from "node:fs";
// Node's own code cache serves only until a flag is set.
import "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";
import { FOR_SHORT_RUNS, tune } from "./tuning.js";

const folder = dirname(fileURLToPath(import.meta.url));
// Only the larger bundle reads parameters. A flag may be cut short.
const readsParameters = process.argv.some((word) => /^--f(?:or?)?(?:=|-|$)/.test(word));
const stem = process.argv[2] === "modelling" && !readsParameters ? "modelling" : "cli";
const bundle = join(folder, `${stem}.cjs`);
const cache = join(folder, `${stem}.cache`);

const HEAD = "(function (require, __filename, __dirname) {";
const TAIL = "\n})";

/** The bundle as a function. It is read straight into place, since each copy of it takes a millisecond. */
function readBundle(): Buffer {
  const file = openSync(bundle, "r");
  const { size } = fstatSync(file);
  const bytes = Buffer.allocUnsafeSlow(HEAD.length + size + TAIL.length);
  let at = bytes.write(HEAD);
  for (let length; (length = readSync(file, bytes, at, HEAD.length + size - at, null)) > 0;)
    at += length;
  closeSync(file);
  return bytes.subarray(0, at + bytes.write(TAIL, at));
}

const source = readBundle();
const { platform, arch, version, versions } = process;
const key = Buffer.from(`${platform} ${arch} ${version} ${versions.v8} ${source.length}\n`);

/** Whether the file goes on with these bytes. One small buffer serves, since fresh memory is slow. */
function continuesWith(file: number, expected: Buffer): boolean {
  const piece = Buffer.allocUnsafe(65_536);
  for (let at = 0; at < expected.length; at += piece.length) {
    const part = expected.subarray(at, at + piece.length);
    if (!part.equals(piece.subarray(0, readSync(file, piece, 0, part.length, null)))) return false;
  }
  return true;
}

function readCache(): Buffer | undefined {
  try {
    const file = openSync(cache, "r");
    const fits = continuesWith(file, key) && continuesWith(file, source);
    const data = Buffer.allocUnsafeSlow(
      fits ? fstatSync(file).size - key.length - source.length : 0,
    );
    const whole = fits && readSync(file, data) === data.length;
    closeSync(file);
    return whole ? data : undefined;
  } catch {
    return undefined;
  }
}

// The build leaves only ASCII in the bundle.
const code = source.toString("latin1");
const script = new Script(code, { filename: bundle, cachedData: readCache() });

if (process.env.TINCTURE_WRITE_CODE_CACHE) {
  // The cache marks each function that was compiled to machine code, and every run would compile those at once.
  if (stem === "modelling") tune(["--no-sparkplug"]);
  process.on("exit", () => {
    // It serves only the flags that it was made with.
    if (stem === "modelling") tune(["--sparkplug"]);
    const unfinished = `${cache}.${process.pid}`;
    writeFileSync(unfinished, Buffer.concat([key, source, script.createCachedData()]));
    renameSync(unfinished, cache);
  });
} else if (stem === "modelling") tune(FOR_SHORT_RUNS);
script.runInThisContext()(require, bundle, folder);
