import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import { stemOf } from "../../files/names.js";
import { readSpecification } from "../../files/specification.js";
import { attemptTo } from "../../files/system-error.js";
import { makeFolder } from "../../files/write.js";
import type { Dialect } from "../../syntax/tree.js";
import { forExcel } from "../../translate/tables/csv-text.js";
import { templatesFor } from "../../translate/tables/templates.js";
import { asFiles } from "../../translate/tables/write.js";
import { dialectOption, examples } from "../flags/flags.js";
import { printDiagnostics } from "../terminal.js";

interface Flags {
  readonly outputDirectory?: string;
  readonly dialect?: Dialect;
}

/** False if there is a file of that name already. */
const create = (path: string, text: string): boolean =>
  attemptTo(`write '${path}'`, () => {
    try {
      writeFileSync(path, text, { flag: "wx" });
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
      throw error;
    }
  });

function templates(path: string, flags: Flags): void {
  const spec = readSpecification(path, flags);
  printDiagnostics(spec.warnings);
  const files = asFiles(templatesFor(spec));
  if (files.length === 0) return void process.stdout.write(`${spec.source.name} has no givens\n`);
  const folder = flags.outputDirectory ?? `${stemOf(spec.source.name)}-data`;
  attemptTo(`write to the folder '${folder}'`, () => makeFolder(folder));
  for (const { name, text } of files) {
    const file = join(folder, name);
    const isNew = create(file, forExcel(text));
    process.stdout.write(isNew ? `wrote ${file}\n` : `kept ${file}, which is there already\n`);
  }
}

export function register(program: Command): void {
  program
    .command("templates")
    .description("write empty CSV tables for a specification's givens, and replace no file")
    .argument("<spec>", "the specification, or - for standard input")
    .option("-o, --output-directory <dir>", "where to write them (default: NAME-data)")
    .addOption(dialectOption())
    .addHelpText(
      "after",
      examples("templates problem.essence -o data", "solve problem.essence data"),
    )
    .action(templates);
}
