/** Reads the user's files. */
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { check, type Specification } from "../check/specification.js";
import { onlyOf } from "../syntax/containers.js";
import { fail, type Source } from "../syntax/diagnostic.js";
import { parse, readHeader } from "../syntax/parse/parser.js";
import type { Dialect, Program } from "../syntax/tree.js";
import { decode } from "./decode.js";
import { attemptTo } from "./system-error.js";

const MAX_MEGABYTES = 128;

/** A pipe or device has no size to ask for, so the limit is also checked while reading. */
function readBytes(path: string): Buffer {
  const descriptor = openSync(path, "r");
  try {
    const { size } = fstatSync(descriptor);
    const chunks: Buffer[] = [];
    for (let total = 0; Math.max(size, total) <= MAX_MEGABYTES * 2 ** 20;) {
      const chunk = Buffer.allocUnsafe(Math.max(size - total, 2 ** 16));
      const length = readSync(descriptor, chunk);
      if (length === 0) return onlyOf(chunks) ?? Buffer.concat(chunks);
      chunks.push(length < chunk.length ? Buffer.from(chunk.subarray(0, length)) : chunk);
      total += length;
    }
    return fail(`cannot read '${path}': it is larger than the limit of ${MAX_MEGABYTES} MB`);
  } finally {
    closeSync(descriptor);
  }
}

export function readSource(path: string): Source {
  const bytes = attemptTo(`read '${path}'`, () => readBytes(path));
  return { name: path, text: decode(bytes, path) };
}

/** `dialect` chooses a version of Essence, so it does not apply to an Essence′ model. */
export function readProgram(path: string, dialect?: Dialect): Program {
  const source = readSource(path);
  const stated = readHeader(source)?.dialect;
  const prime = stated ? stated === "prime" : /\.eprime$/i.test(path);
  return parse(source, prime ? "prime" : dialect);
}

export const readSpecification = (path: string, dialect?: Dialect): Specification =>
  check(readProgram(path, dialect));
