// The share of generated paraphrases that keep the recommended model's representations and globals.
import fs from "node:fs";
import path from "node:path";
import { Command } from "commander";
import { internals } from "./internals.mjs";

const command = new Command("paraphrases")
  .description("rewords each specification, and compares the recommended models")
  .argument("<paths...>", "specifications, or folders to search for them")
  .option("--seeds <n>", "paraphrases of each specification", Number, 5)
  .option("--from <seed>", "the first seed", Number, 0)
  .option("-o, --output <dir>", "write each miss there, as it is after the rewrite that loses it")
  .parse();
const flags = command.opts();

const { kindOf, loadRules, missOf, paraphrase, showMiss } = await internals({
  kindOf: "../test/paraphrase/kind",
  missOf: "../test/paraphrase/kind",
  showMiss: "../test/paraphrase/kind",
  paraphrase: "../test/paraphrase/paraphrase",
  loadRules: "files/rule-folders",
});

const filesIn = (place) =>
  fs.statSync(place).isDirectory()
    ? fs
        .readdirSync(place, { recursive: true })
        .filter((name) => name.endsWith(".essence"))
        .sort()
        .map((name) => path.join(place, name))
    : [place];

const rules = loadRules([]);
const texts = new Map(
  command.args.flatMap(filesIn).map((file) => [fs.readFileSync(file, "utf8"), file]),
);
const losses = new Map();
let tried = 0;
let kept = 0;
for (const [text, file] of texts) {
  const expected = kindOf(text, rules);
  for (let seed = flags.from; seed < flags.from + flags.seeds; seed++) {
    // With one seed for all, every specification would get the same kinds of rewrite.
    const steps = paraphrase(text, 7919 * seed + text.length);
    if (steps.length === 0) continue;
    tried++;
    const miss = missOf(steps, expected, (each) => kindOf(each, rules));
    if (!miss) {
      kept++;
      continue;
    }
    console.log(`${file}, seed ${seed}\n${showMiss(miss, expected)}\n`);
    losses.set(miss.step.rewrite, (losses.get(miss.step.rewrite) ?? 0) + 1);
    if (!flags.output) continue;
    fs.mkdirSync(flags.output, { recursive: true });
    const name = `${path.basename(path.dirname(file))}-${path.basename(file, ".essence")}-${seed}`;
    fs.writeFileSync(path.join(flags.output, `${name}.essence`), miss.step.text);
  }
}
for (const [rewrite, count] of [...losses].sort((a, b) => b[1] - a[1]))
  console.log(`${String(count).padStart(5)}  ${rewrite}`);
const share = ((100 * kept) / tried).toFixed(1);
console.log(
  `${kept} of ${tried} paraphrases of ${texts.size} specifications keep their model: ${share}%`,
);
