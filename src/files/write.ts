/** Writes files so that a reader never sees half of one, and nothing of the user's is lost. */
import {
  accessSync,
  constants,
  copyFileSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  unlinkSync,
  writeFileSync,
  type BigIntStats,
} from "node:fs";
import { dirname, extname, join } from "node:path";
import { fail } from "../syntax/diagnostic.js";
import { attemptTo } from "./system-error.js";

export const statOf = (path: string): BigIntStats | undefined =>
  statSync(path, { bigint: true, throwIfNoEntry: false });

/** Empty if there is no such file, as when another process has just removed it. */
export function readIfThere(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch (error) {
    if (["ENOENT", "EISDIR", "ESRCH"].includes((error as NodeJS.ErrnoException).code ?? ""))
      return "";
    throw error;
  }
}

/** Node's own `rm` loads a module of its own for this. */
export function removeIfThere(file: string): void {
  try {
    unlinkSync(file);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
  }
}

export function isAmong(path: string, others: readonly (string | undefined)[]): boolean {
  const own = others.length > 0 ? statOf(path) : undefined;
  if (!own?.isFile()) return false;
  return others.some((other) => {
    const stats = other ? statOf(other) : undefined;
    return stats?.ino === own.ino && stats.dev === own.dev;
  });
}

export const withExtension = (path: string, extension: string): string =>
  path.slice(0, path.length - extname(path).length) + extension;

/** A name in the folder that no other process uses, though machines that share it may number theirs alike. */
export const temporaryIn = (folder: string, extension = "tmp"): string =>
  join(folder, `.tincture-${process.pid}-${Math.random().toString(36).slice(2)}.${extension}`);

/** The process that `writeAtomically` made a file of this name for, if it is one of those. */
export function writerOf(name: string): number | undefined {
  const pid = /^\.tincture-(\d+)-\w*\.tmp$/.exec(name)?.[1];
  return pid === undefined ? undefined : Number(pid);
}

/** A text, or a file to take it from. */
export type Content = string | { readonly copyOf: string };

function put(path: string, content: Content, mode?: number): void {
  if (typeof content === "string") writeFileSync(path, content, { mode });
  else copyFileSync(content.copyOf, path);
}

/** Writes the whole file or none of it, and makes its folder. It refuses to replace an input. */
export function writeAtomically(
  path: string,
  content: Content,
  inputs: readonly (string | undefined)[] = [],
): void {
  attemptTo(`write '${path}'`, () => {
    if (isAmong(path, inputs)) fail(`cannot write '${path}': it is one of the input files`);
    const existing = statOf(path);
    // Renaming would replace a device or pipe, such as /dev/stdout.
    if (existing && !existing.isFile()) return put(path, content);
    if (existing) accessSync(path, constants.W_OK);
    else makeFolder(dirname(path));
    const target = existing ? realpathSync(path) : path;
    const temporary = temporaryIn(dirname(target));
    try {
      put(temporary, content, existing && Number(existing.mode));
      renameSync(temporary, target);
    } catch (error) {
      rmSync(temporary, { force: true });
      throw error;
    }
  });
}

/** Node's own recursive `mkdir` never returns on file systems that answer ENOENT, such as /proc. */
export function makeFolder(path: string): void {
  if (statOf(path)?.isDirectory()) return;
  if (dirname(path) !== path) makeFolder(dirname(path));
  try {
    mkdirSync(path);
  } catch (error) {
    // Another process may have made it meanwhile.
    if (!statOf(path)?.isDirectory()) throw error;
  }
}
