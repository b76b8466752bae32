import { InvalidArgumentError, Option, type Command } from "commander";
import { OutputFolder } from "../../../files/output-folder.js";
import { examples } from "../../flags/flags.js";
import { warn } from "../../terminal.js";

function port(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) < 2 ** 16) return Number(text);
  throw new InvalidArgumentError("It must be a whole number up to 65535, or 0 for any free one.");
}

async function playground(flags: { build?: string; port?: number }): Promise<void> {
  const { siteFiles } = await import("../../../playground/site.js");
  if (flags.build === undefined) {
    const { serveSite } = await import("../../../playground/serve.js");
    const url = await serveSite(siteFiles(), flags.port);
    return void process.stdout.write(`The playground is at ${url}\nCtrl-C stops it.\n`);
  }
  const folder = new OutputFolder(flags.build, { warn });
  for (const [name, content] of siteFiles()) folder.write(name, content());
  folder.close();
  process.stdout.write(
    `Wrote the playground to ${flags.build}. Open its index.html, or host the folder.\n`,
  );
}

export function register(program: Command): void {
  program
    .command("playground")
    .description("serve a page on this machine for editing, refining, solving and comparing")
    .option("--port <n>", "on the loopback address (default: 4747, or any if that is taken)", port)
    .addOption(
      new Option("--build <dir>", "write the page as a static site instead").conflicts("port"),
    )
    .addHelpText("after", examples("playground", "playground --build site"))
    .action(playground);
}
