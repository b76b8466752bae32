/**
 * The record of what Tincture has written in an output folder, by which it tells its own files from
 * the user's. It grows by a line before each file is written, so an interrupted run is on record too,
 * and several runs can add to it at once.
 */
import {
  appendFileSync,
  closeSync,
  fstatSync,
  openSync,
  readdirSync,
  readSync,
  writeFileSync,
} from "node:fs";
import { basename, join } from "node:path";
import { StringDecoder } from "node:string_decoder";
import { hashOf } from "../syntax/hash.js";
import { statOf, writeAtomically } from "./write.js";

const NAME = ".tincture-files";
const HEADER = "tincture output, version 1\n";

/** The parameter file that a run solved. */
export interface Origin {
  /** From the output folder. Empty if there was no file. */
  readonly path: string;
  readonly mark: string;
}

/** Length and FNV-1a hash: enough to notice an edit, and `node:crypto` is slow to load. */
export class Fingerprint {
  private length = 0;
  private hash = hashOf("");

  add(text: string): this {
    this.hash = hashOf(text, this.hash);
    this.length += text.length;
    return this;
  }

  toString(): string {
    return `${this.length}-${this.hash.toString(16)}`;
  }
}

export const fingerprint = (text: string): string => new Fingerprint().add(text).toString();

/** It is read in pieces, since a file of solutions may be larger than memory. */
export function fingerprintOf(path: string): string | undefined {
  if (!statOf(path)?.isFile()) return undefined;
  const mark = new Fingerprint();
  const decoder = new StringDecoder();
  const file = openSync(path, "r");
  const piece = Buffer.allocUnsafe(2 ** 16);
  try {
    for (let length; (length = readSync(file, piece)) > 0;)
      mark.add(decoder.write(piece.subarray(0, length)));
  } finally {
    closeSync(file);
  }
  return mark.add(decoder.end()).toString();
}

const originLine = (name: string, { mark, path }: Origin): string =>
  `from ${mark} ${encodeURIComponent(path)} ${name}\n`;

export class Ledger {
  /** The fingerprint of each file as it was written. A file may since have been edited or removed. */
  readonly marks = new Map<string, string>();
  /** Of those files, the ones that are not models, of which there may be very many. */
  readonly results = new Set<string>();
  /** By the name of a run's Essence′ parameter file. */
  readonly origins = new Map<string, Origin>();
  /** The fingerprint before that. The file still has it if its writer was killed just after the record. */
  private readonly formerMarks = new Map<string, string>();
  private readonly path: string;
  private bytesRead = 0;

  constructor(private readonly folder: string) {
    this.path = join(folder, NAME);
    if (!statOf(this.path)) writeFileSync(this.path, HEADER);
    this.catchUp();
  }

  /** Reads the lines that have been added since the last time. */
  catchUp(): void {
    const file = openSync(this.path, "r");
    const added = Buffer.alloc(Math.max(0, fstatSync(file).size - this.bytesRead));
    readSync(file, added, 0, added.length, this.bytesRead);
    closeSync(file);
    const whole = added.lastIndexOf("\n") + 1;
    this.bytesRead += whole;
    for (const line of added.toString("utf8", 0, whole).split("\n")) this.take(line);
  }

  private take(line: string): void {
    const [, mark, name] = /^(\d+-[\da-f]+) (.+)$/.exec(line) ?? [];
    if (mark && name && name === basename(name)) this.remember(name, mark);
    const [, content, path = "", run] = /^from (\S+) ((?:[^%\s]|%\w\w)*) (.+)$/.exec(line) ?? [];
    if (content && run) this.origins.set(run, { mark: content, path: decodeURIComponent(path) });
  }

  record(name: string, mark: string): void {
    appendFileSync(this.path, `${mark} ${name}\n`);
    this.remember(name, mark);
  }

  /** Whether the file is as a run wrote it. */
  wrote(name: string): boolean {
    const present = this.marks.has(name) && fingerprintOf(join(this.folder, name));
    return !!present && [this.marks.get(name), this.formerMarks.get(name)].includes(present);
  }

  private remember(name: string, mark: string): void {
    const former = this.marks.get(name);
    if (former && former !== mark) this.formerMarks.set(name, former);
    this.marks.set(name, mark);
    // A rival model belongs to the run that it won.
    if (!/(?<!\.rival\d+)\.eprime$/.test(name)) this.results.add(name);
  }

  recordOrigin(name: string, origin: Origin): void {
    appendFileSync(this.path, originLine(name, origin));
    this.origins.set(name, origin);
  }

  /** Forgets the files that are gone. No other run may be using the folder. */
  shorten(): void {
    const present = new Set(readdirSync(this.folder));
    for (const [name, former] of this.formerMarks)
      if (fingerprintOf(join(this.folder, name)) === former) this.marks.set(name, former);
    this.formerMarks.clear();
    let text = HEADER;
    for (const [name, mark] of this.marks) {
      const origin = this.origins.get(name);
      if (present.has(name)) text += `${mark} ${name}\n${origin ? originLine(name, origin) : ""}`;
      else this.marks.delete(name);
    }
    if (Buffer.byteLength(text) === this.bytesRead) return;
    writeAtomically(this.path, text);
    this.bytesRead = Buffer.byteLength(text);
  }
}
