import type { Command } from "commander";
import { statementsOf, type Specification } from "../../../check/specification.js";
import { spaceOf, USUAL_OPTIONS } from "../../../emit/models.js";
import { readSpecification } from "../../../files/specification.js";
import { loadRules } from "../../../files/rule-folders.js";
import { numberedChoices } from "../../../space/restrictions.js";
import { fail } from "../../../syntax/diagnostic.js";
import { parse } from "../../../syntax/parse/parser.js";
import { showDomain, showExpr } from "../../../syntax/print/printer.js";
import type { Dialect, Statement } from "../../../syntax/tree.js";
import { dialectOption, examples, rulesOption } from "../../flags/flags.js";
import { printDiagnostics } from "../../terminal.js";

interface Flags {
  readonly dumpDeclarations?: boolean;
  readonly dumpRepresentations?: boolean;
  readonly rules?: readonly string[];
  readonly dialect?: Dialect;
}

function declarationOf(statement: Statement): object | undefined {
  if (!("name" in statement)) return undefined;
  const { name } = statement;
  switch (statement.kind) {
    case "enum": {
      const values = statement.members?.map((member) => member.name).join(", ");
      return { kind: "enumerated type", name, values };
    }
    case "unnamed":
      return { kind: "unnamed type", name, size: showExpr(statement.size) };
    case "letting":
      return { kind: "Letting", name, value: showExpr(statement.value) };
    default: {
      const kinds = {
        given: "Given",
        find: statement.auxiliary ? "FindAux" : "Find",
        domain: "Letting",
      };
      return { kind: kinds[statement.kind], name, domain: showDomain(statement.domain) };
    }
  }
}

function representationsOf(spec: Specification, { rules = [] }: Flags): object[] {
  const { variables } = spaceOf(spec, loadRules(rules), {
    ...USUAL_OPTIONS,
    channelling: false,
  }).refinement.declarations;
  return statementsOf(spec, "given", "find").map(({ name, domain }) => ({
    name,
    representations: numberedChoices(variables.get(name)!).map((choice, at) => ({
      answer: at + 1,
      description: choice || showDomain(domain),
    })),
  }));
}

function ide(path: string, flags: Flags): void {
  if (!flags.dumpDeclarations === !flags.dumpRepresentations)
    fail("give one of --dump-declarations and --dump-representations");
  const spec = readSpecification(path, { ...flags, refining: flags.dumpRepresentations });
  printDiagnostics(spec.warnings);
  const listed = flags.dumpDeclarations
    ? parse(spec.source, spec.dialect).statements.flatMap((each) => declarationOf(each) ?? [])
    : representationsOf(spec, flags);
  process.stdout.write(`${JSON.stringify(listed, null, 2)}\n`);
}

export function register(program: Command): void {
  program
    .command("ide")
    .description("list a specification's declarations or representations as JSON, for editors")
    .argument("<spec>", "the specification")
    .option("--dump-declarations", "each declared name, with its kind and domain")
    .option("--dump-representations", "each variable's representations, numbered from 1")
    .addOption(rulesOption())
    .addOption(dialectOption())
    .addHelpText("after", examples("ide --dump-representations problem.essence"))
    .action(ide);
}
