/** Reads the user's files. */
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { onlyOf } from "../syntax/containers.js";
import { fail, type Source } from "../syntax/diagnostic.js";
import { noteEffort } from "../syntax/effort.js";
import { decode } from "./decode.js";
import { attemptTo } from "./system-error.js";

const MAX_MEGABYTES = 128;

/** What stands for standard input on the command line, and its name in messages. */
export const STANDARD_INPUT = { path: "-", name: "stdin" } as const;

/** Standard input may be a pipe that does not wait for its writer. */
function readSome(descriptor: number, chunk: Buffer): number {
  for (;;) {
    try {
      return readSync(descriptor, chunk);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  }
}

/** A pipe or device has no size to ask for, so the limit is also checked while reading. */
function readBytes(path: string): Buffer {
  const descriptor = path === STANDARD_INPUT.path ? 0 : openSync(path, "r");
  try {
    const { size } = fstatSync(descriptor);
    const chunks: Buffer[] = [];
    for (let total = 0; Math.max(size, total) <= MAX_MEGABYTES * 2 ** 20;) {
      const chunk = Buffer.allocUnsafe(Math.max(size - total, 2 ** 16));
      const length = readSome(descriptor, chunk);
      if (length === 0) return onlyOf(chunks) ?? Buffer.concat(chunks);
      chunks.push(length < chunk.length ? Buffer.from(chunk.subarray(0, length)) : chunk);
      total += length;
    }
    return fail(`cannot read '${path}': it is larger than the limit of ${MAX_MEGABYTES} MB`);
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
}

export function readSource(path: string): Source {
  const bytes = attemptTo(`read '${path}'`, () => readBytes(path));
  noteEffort(bytes.length);
  const name = path === STANDARD_INPUT.path ? STANDARD_INPUT.name : path;
  return { name, text: decode(bytes, name) };
}
