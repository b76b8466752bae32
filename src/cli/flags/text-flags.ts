/** The flags that change how a model is written, and not what it says. */
import type { Command } from "commander";

export interface TextFlags {
  readonly shortNames?: boolean;
  readonly manifest?: boolean;
}

export function addTextFlags(command: Command): void {
  command
    .option("--short-names", "leave the representations out of the models' names")
    .option("--no-manifest", "write the models without the manifest, which translating needs");
}
