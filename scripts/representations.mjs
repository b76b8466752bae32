// Writes docs/representations.md from the rule files: node scripts/representations.mjs
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { importSource } from "./build-rules.mjs";

const INTRODUCTION = `# Representations

The built-in representations and [reformulations](reformulation.md) of each kind of domain, the global constraints, the
channels, and the implied constraints. Choose a representation by name with \`--represent\`, as in
\`--represent 'x=Explicit(Occurrence)'\`, where the brackets hold the choices for abstract parts.
[The rule format](rules.md) explains the notation, and how to add your own.

\`node scripts/representations.mjs\` writes this page from the files in \`rules/\`.
`;

const code = ({ text }) => `\`${text.replace(/\s+/g, " ").replaceAll("|", "\\|")}\``;
const capitalised = (word) => word[0].toUpperCase() + word.slice(1);

const declared = (parts) =>
  parts.map(([part, { text }]) => code({ text: `${part} : ${text}` })).join("<br>");

const premises = (data) =>
  data.premises.map((phrasings) => phrasings.map(code).join(" or ")).join("<br>and ");

function impliedRow({ name, data, span }, kind) {
  const link = `[${name}](../${span.source.name})`;
  return `| ${link} | ${kind} | ${code(data.premises.at(-1)?.[0] ?? { text: "true" })} | ${data.doc} |`;
}

function channelRow({ name, data, owner, span }, kind) {
  const sides = `${owner?.name ?? "any"} and ${data.with ?? "any"}`;
  const slots = data.slots ? [`each slot of \`${data.slots}\` in use`] : [];
  const ties = [...data.ties.map(code), ...slots].join("<br>");
  return `| [${name}](../${span.source.name}) | ${kind} | ${sides} | ${data.when ? code(data.when) : ""} | ${ties} |`;
}

function section(kind, { name, data, span }) {
  const rows = [
    ["For", code(data.for)],
    ["When", data.when && code(data.when)],
    ["Given that", premises(data)],
    [data.reformulates ? "Becomes" : "Parts", declared(data.parts)],
    ["Derived", declared(data.derived)],
    [data.reformulates ? "Back" : "Members", code(data.members)],
    ["Structure", data.structure.map(([, constraint]) => code(constraint)).join("<br>")],
    ["Symmetries", data.symmetry.map(({ name, about }) => `\`${name}\`: ${about}`).join("<br>")],
    ["Parameters", data.givens ? "may take it" : "never take it"],
  ];
  return [
    `### ${name} (${kind})\n`,
    `${data.doc}\n`,
    `| File | [${span.source.name}](../${span.source.name}) |`,
    "|---|---|",
    ...rows.filter(([, text]) => text).map(([label, text]) => `| ${label} | ${text} |`),
    "",
  ].join("\n");
}

const SOLVERS = { gecode: "Gecode", chuffed: "Chuffed", highs: "HiGHS", minizinc: "MiniZinc" };

function globalRow({ path, global: { name, operands, doc, savileRow, native } }) {
  const usage = `${name}(${operands.map((each) => each.name).join(", ")})`;
  const types = operands.map(({ type }) => `\`${type}\``).join(", ");
  const solvers = Object.keys(native).map((target) => SOLVERS[target]);
  if (savileRow) solvers.unshift("Savile Row");
  return `| [\`${usage}\`](../${path}) | ${types} | ${doc} | ${solvers.join(", ")} |`;
}

export function describeRepresentations(rules, kinds) {
  const found = kinds.map((kind) => [kind, rules.representations(kind)]);
  const link = (kind, { name }) => `[${name}](#${name.toLowerCase()}-${kind})`;
  const overview = found.map(
    ([kind, all]) => `| ${kind} | ${all.map((each) => link(kind, each)).join(", ")} |`,
  );
  return [
    INTRODUCTION,
    ["| Domain | Representations |", "|---|---|", ...overview, ""].join("\n"),
    ...found.flatMap(([kind, all]) => [
      `## ${capitalised(kind)}\n`,
      ...all.map((each) => section(kind, each)),
    ]),
    "## Global constraints\n",
    "A type of one letter is any type. The last column names the solvers that have a form of their own: see [globals](globals.md).\n",
    "| Global | Operands | Meaning | Own form for |",
    "|---|---|---|---|",
    ...rules.files.filter(({ global }) => global).map(globalRow),
    "",
    "## Channels\n",
    "| Rule | For | Between | When | Ties |",
    "|---|---|---|---|---|",
    ...kinds.flatMap((kind) => rules.channels(kind).map((each) => channelRow(each, kind))),
    "",
    "## Implied constraints\n",
    "| Rule | For | Given, among other things | Idea |",
    "|---|---|---|---|",
    ...[...kinds, "matrix"].flatMap((kind) =>
      rules.implied(kind).map((each) => impliedRow(each, kind)),
    ),
    "",
  ].join("\n");
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { loadRules } = await importSource("src/files/rule-folders.ts");
  const { COLLECTION_KINDS } = await importSource("src/syntax/types.ts");
  const page = describeRepresentations(loadRules([]), COLLECTION_KINDS);
  fs.writeFileSync(new URL("../docs/representations.md", import.meta.url), page);
}
