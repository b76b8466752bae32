/** Writes files so that a reader never sees half of one, and nothing of the user's is lost. */
import fs from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { fail } from "../syntax/diagnostic.js";
import { attemptTo } from "./system-error.js";

const statOf = (path: string): fs.BigIntStats | undefined =>
  fs.statSync(path, { bigint: true, throwIfNoEntry: false });

function isAmong(path: string, others: readonly (string | undefined)[]): boolean {
  const own = others.length > 0 ? statOf(path) : undefined;
  if (!own?.isFile()) return false;
  return others.some((other) => {
    const stats = other ? statOf(other) : undefined;
    return stats?.ino === own.ino && stats.dev === own.dev;
  });
}

export const withExtension = (path: string, extension: string): string =>
  path.slice(0, path.length - extname(path).length) + extension;

/** Writes the whole file or none of it, and makes its folder. It refuses to replace an input. */
export function writeAtomically(
  path: string,
  text: string,
  inputs: readonly (string | undefined)[] = [],
): void {
  attemptTo(`write '${path}'`, () => {
    if (isAmong(path, inputs)) fail(`cannot write '${path}': it is one of the input files`);
    const existing = statOf(path);
    // Renaming would replace a device or pipe, such as /dev/stdout.
    if (existing && !existing.isFile()) return fs.writeFileSync(path, text);
    if (existing) fs.accessSync(path, fs.constants.W_OK);
    else makeFolder(dirname(path));
    const target = existing ? fs.realpathSync(path) : path;
    const temporary = join(dirname(target), `.tincture-${process.pid}.tmp`);
    try {
      fs.writeFileSync(temporary, text, { mode: existing && Number(existing.mode) });
      fs.renameSync(temporary, target);
    } catch (error) {
      fs.rmSync(temporary, { force: true });
      throw error;
    }
  });
}

/** Node's own recursive `mkdir` never returns on file systems that answer ENOENT, such as /proc. */
function makeFolder(path: string): void {
  if (statOf(path)?.isDirectory()) return;
  if (dirname(path) !== path) makeFolder(dirname(path));
  try {
    fs.mkdirSync(path);
  } catch (error) {
    // Another process may have made it meanwhile.
    if (!statOf(path)?.isDirectory()) throw error;
  }
}

export interface OutputFolder {
  readonly path: string;
  /** Writes a file directly in the folder, and returns its path. */
  write(name: string, text: string): string;
}

export interface OutputOptions {
  /** The files that this run reads. They stay, even if an earlier run wrote them. */
  readonly inputs?: readonly (string | undefined)[];
  /** Which of the earlier runs' files stay. */
  readonly keeps?: (name: string) => boolean;
  /** Told when a file of the user's is renamed to make way. */
  readonly warn?: (message: string) => void;
}

/** Lists what was written, a line a file, so that an interrupted run is on record too. */
const LEDGER = ".tincture-files";
const LEDGER_HEADER = "tincture output, version 1";

/** Length and FNV-1a hash: enough to notice an edit, and `node:crypto` is slow to load. */
function fingerprint(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x1000193);
  return `${text.length}-${(hash >>> 0).toString(16)}`;
}

const fingerprintOf = (path: string): string | undefined =>
  statOf(path)?.isFile() ? fingerprint(fs.readFileSync(path, "utf8")) : undefined;

function readLedger(path: string): [mark: string, name: string][] {
  const [header, ...lines] = statOf(path) ? fs.readFileSync(path, "utf8").split("\n") : [];
  if (header !== LEDGER_HEADER) return [];
  return lines.flatMap((line) => {
    const [, mark, name] = /^(\S+) (.+)$/.exec(line) ?? [];
    return mark && name && name === basename(name) ? [[mark, name]] : [];
  });
}

/**
 * Makes the folder, and removes the files that earlier runs wrote there unless they have been
 * edited since. Any other file whose name is needed is renamed to `NAME.bak`.
 */
export function openOutputFolder(path: string, options: OutputOptions = {}): OutputFolder {
  const { inputs = [], keeps, warn } = options;
  const ledger = join(path, LEDGER);
  const written = new Set<string>();
  attemptTo(`write to the folder '${path}'`, () => {
    makeFolder(path);
    let kept = "";
    for (const [mark, name] of readLedger(ledger)) {
      const file = join(path, name);
      if (keeps?.(name) || isAmong(file, inputs)) kept += `${mark} ${name}\n`;
      else if (fingerprintOf(file) === mark) fs.rmSync(file);
    }
    fs.writeFileSync(ledger, `${LEDGER_HEADER}\n${kept}`);
  });

  function write(name: string, text: string): string {
    const file = join(path, name);
    attemptTo(`write '${file}'`, () => {
      const mark = fingerprint(text);
      const present = written.has(name) ? undefined : fingerprintOf(file);
      if (present && present !== mark) {
        let aside = `${file}.bak`;
        for (let count = 2; statOf(aside); count++) aside = `${file}.bak${count}`;
        fs.renameSync(file, aside);
        warn?.(`'${file}' holds your own text, so it is now '${aside}'`);
      }
      fs.appendFileSync(ledger, `${mark} ${name}\n`);
      written.add(name);
    });
    writeAtomically(file, text);
    return file;
  }
  return { path, write };
}
