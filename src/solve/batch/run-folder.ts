/** Where the files of one run go: the output folder, and perhaps copies beside the specification. */
import { Draft } from "../../files/draft.js";
import type { OutputFolder, RunFiles } from "../../files/output-folder.js";
import type { Content } from "../../files/write.js";
import type { Copies } from "./copies.js";

export class RunFolder {
  readonly name: string;
  readonly supersede: () => void;

  /** A copy's name is the specification's, then `stem`, then its own ending. */
  constructor(
    private readonly folder: OutputFolder,
    private readonly files: RunFiles,
    private readonly beside: { readonly copies: Copies; readonly stem: string } | undefined,
    private readonly onFile: (path: string, kind: "all" | "copy") => void,
  ) {
    ({ name: this.name, supersede: this.supersede } = files);
  }

  /** `ending` follows the run's name. The file is copied only if it has a `copyEnding`. */
  write(ending: string, text: string, copyEnding?: string): string {
    const path = this.folder.write(this.name + ending, text);
    if (copyEnding) this.copy(copyEnding, text);
    return path;
  }

  /** Writes a solution while the search goes on, and only then removes what the last run left. */
  keep(ending: string, text: string, suffix: string, other: string | undefined): void {
    this.write(ending, text);
    if (other) this.write(ending + suffix, other);
    this.files.supersede([this.name + ending, this.name + ending + suffix]);
  }

  /** What an earlier run on this very instance wrote, if nobody has edited it. Otherwise empty. */
  readEarlier(ending: string): string {
    return this.folder.readOwn(this.name + ending);
  }

  /** Gives the file a name that no run will touch, and returns its path. */
  setAside(ending: string): string {
    return this.folder.setAside(this.name + ending);
  }

  remove(ending: string): void {
    this.folder.removeOwn(this.name + ending);
  }

  draft(): Draft {
    return new Draft(this.folder.path);
  }

  adopt(ending: string, draft: Draft): void {
    const path = this.folder.adopt(this.name + ending, draft);
    this.onFile(path, "all");
    this.copy(ending, { copyOf: path });
  }

  private copy(ending: string, content: Content): void {
    const path = this.beside?.copies.write(this.beside.stem + ending, content);
    if (path && ending.includes(".solution")) this.onFile(path, "copy");
  }
}
