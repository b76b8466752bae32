/** The built-in rules as the build stores them in dist/, so that a start need parse neither YAML nor Essence. */
import { RULE_FORMAT, type RuleFile } from "../rules/format.js";
import { readRuleFile } from "../rules/read/file.js";
import { cached } from "../syntax/containers.js";
import type { Source } from "../syntax/diagnostic.js";
import { provideTrees, recordingTrees, type StoredTrees } from "../syntax/parse/trees.js";
import { packageRoot } from "./package-root.js";
import { readIfThere } from "./write.js";

const RULES = "rules.json";

const treesOf = (path: string): string => `trees/${path.replaceAll("/", "-")}.txt`;

interface Compiled {
  readonly version: number;
  readonly files: readonly RuleFile[];
}

/** The files for dist/, each as its path and its text. */
export function compileRules(sources: readonly Source[]): [path: string, text: string][] {
  const read = sources.map((source) => recordingTrees(() => readRuleFile(source)));
  const files = read.map(({ value }): RuleFile => ({ ...value, isBuiltIn: true }));
  return [
    [RULES, JSON.stringify({ version: RULE_FORMAT, files } satisfies Compiled)],
    ...read.map(({ value, trees }): [string, string] => [treesOf(value.path), trees]),
  ];
}

const readBuilt = (path: string): string => readIfThere(`${packageRoot()}/dist/${path}`);

function readCompiled(): Map<string, RuleFile> {
  const text = readBuilt(RULES);
  const stored = text ? (JSON.parse(text) as Compiled) : undefined;
  const files = stored?.version === RULE_FORMAT ? stored.files : [];
  return new Map(files.map((file) => [file.path, file]));
}

let compiled: Map<string, RuleFile> | undefined;

/** The file as it was at the build. It may have changed since. */
export const compiledFile = (path: string): RuleFile | undefined =>
  (compiled ??= readCompiled()).get(path);

const trees = new Map<string, StoredTrees>();

provideTrees(({ name, text }) =>
  compiled?.get(name)?.text === text
    ? cached(trees, name, () => readBuilt(treesOf(name)))
    : undefined,
);
