// Writes docs/representations.md from the rule files: node scripts/representations.mjs
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { importSource } from "./build-rules.mjs";

const INTRODUCTION = `# Representations

The built-in choices for each kind of domain, by the names that \`--represent\` takes. Each links to its
[rule file](rules.md). \`tincture explain\` lists those that suit a specification, and
\`node scripts/representations.mjs\` writes this page.
`;

const capitalised = (word) => word[0].toUpperCase() + word.slice(1);

const firstSentence = (doc) => doc.trim().split(/(?<=\.)\s/)[0];

const item = (title, path, doc) => `- [${title}](../${path}): ${doc}`;

const representationItem = ({ name, data, span }) =>
  item(name, span.source.name, firstSentence(data.doc));

function globalItem({ path, global: { name, operands, doc } }) {
  const usage = `${name}(${operands.map((each) => each.name).join(", ")})`;
  return item(`\`${usage}\``, path, doc);
}

const section = (title, items) => `## ${title}\n\n${items.join("\n")}\n`;

export function describeRepresentations(rules, kinds) {
  return [
    INTRODUCTION,
    ...kinds.map((kind) =>
      section(capitalised(kind), rules.representations(kind).map(representationItem)),
    ),
    section("Global constraints", rules.files.filter(({ global }) => global).map(globalItem)),
  ].join("\n");
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { loadRules } = await importSource("src/files/rule-folders.ts");
  const { COLLECTION_KINDS } = await importSource("src/syntax/types.ts");
  const page = describeRepresentations(loadRules([]), COLLECTION_KINDS);
  fs.writeFileSync(new URL("../docs/representations.md", import.meta.url), page);
}
