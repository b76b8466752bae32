import { createRequire } from "node:module";
import { join } from "node:path";
import { Option, type Command } from "commander";
import { packageRoot } from "../../../files/package-root.js";
import type * as Server from "../../../lsp/server.js";
import { examples, rulesOption } from "../../flags/flags.js";

export function register(program: Command): void {
  program
    .command("lsp")
    .description("run the language server, over standard input and output")
    .addOption(rulesOption())
    // Editors' client libraries add these.
    .addOption(new Option("--stdio").hideHelp())
    .addOption(new Option("--clientProcessId <pid>").hideHelp())
    .addHelpText("after", examples("lsp --rules my-rules"))
    .action(({ rules = [] }: { rules?: string[] }) => {
      const path = join(packageRoot(), "dist", "lsp.cjs");
      (createRequire(import.meta.url)(path) as typeof Server).serve(rules);
    });
}
