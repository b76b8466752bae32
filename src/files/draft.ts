/** A file that is written a little at a time, and gets its name only once it is whole. */
import fs from "node:fs";
import { Fingerprint } from "./ledger.js";
import { attemptTo } from "./system-error.js";
import { temporaryIn } from "./write.js";

const BUFFERED = 2 ** 16;

export class Draft {
  readonly path: string;
  private readonly mark = new Fingerprint();
  private pending = "";

  constructor(private readonly folder: string) {
    // What a killed run had listed may be worth having, so later runs do not clear this away.
    this.path = temporaryIn(folder, "draft");
  }

  add(text: string): void {
    this.pending += text;
    if (this.pending.length >= BUFFERED) this.flush();
  }

  /** Writes what is left, and gives the fingerprint of the whole. */
  finish(): string {
    this.flush();
    return this.mark.toString();
  }

  discard(): void {
    fs.rmSync(this.path, { force: true });
  }

  private flush(): void {
    attemptTo(`write to the folder '${this.folder}'`, () =>
      fs.appendFileSync(this.path, this.pending),
    );
    this.mark.add(this.pending);
    this.pending = "";
  }
}
