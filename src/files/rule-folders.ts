/** Finds and reads rule files: the built-in ones, and those in the user's folders. */
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { RULE_FORMAT, type RuleFile } from "../rules/format.js";
import { assembleRules, checkBeside, readGlobalFiles, readRuleFiles } from "../rules/load.js";
import { readRuleFile } from "../rules/read/file.js";
import { ruleSet, type RuleSet } from "../rules/rule-set.js";
import type { Surroundings } from "../rules/verify/check.js";
import { cached } from "../syntax/containers.js";
import { fail, type Source } from "../syntax/diagnostic.js";
import { provideGlobals, type GlobalFile } from "../syntax/globals.js";
import { provideTrees, treesParsedBy, type StoredTrees } from "../syntax/parse/trees.js";
import { packageRoot } from "./package-root.js";
import { readSource } from "./read.js";
import { attemptTo } from "./system-error.js";

/** In dist/. */
export const COMPILED_RULES = "rules.json";

/** Likewise, with the syntax trees of each rule file. */
const COMPILED_TREES = "trees";

interface Compiled {
  readonly version: number;
  readonly files: readonly RuleFile[];
}

const isRuleFile = (name: string): boolean => /\.ya?ml$/i.test(name);

/** The rule files at any depth, in an order that is the same on every system. */
function listFolder(folder: string, seen: Set<string>, within = ""): string[] {
  const path = join(folder, within);
  const entries = attemptTo(`read the rule folder '${path}'`, () => {
    const real = realpathSync.native(path);
    return seen.has(real) ? [] : (seen.add(real), readdirSync(path, { withFileTypes: true }));
  });
  return entries
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const name = within + entry.name;
      const target = entry.isSymbolicLink() && existsSync(join(folder, name));
      if ((target ? statSync(join(folder, name)) : entry).isDirectory()) {
        return listFolder(folder, seen, `${name}/`);
      }
      return isRuleFile(name) ? [name] : [];
    });
}

/** A folder already in `seen` gives nothing, so naming one twice does no harm. */
function readFolder(folder: string, seen: Set<string>): Source[] {
  if (isRuleFile(folder) && existsSync(folder) && statSync(folder).isFile()) {
    return [readSource(folder)];
  }
  const names = listFolder(folder, seen);
  if (names.length === 0 && listFolder(folder, new Set()).length === 0) {
    fail(`there are no rule files in '${folder}'`, undefined, "their names end in .yaml or .yml");
  }
  return names.map((name) => readSource(join(folder, name)));
}

/** The texts of the rule files in these folders. */
function readRuleFolders(folders: readonly string[], seen = new Set<string>()): Source[] {
  return folders.flatMap((folder) => readFolder(folder, seen));
}

const builtInFolder = (): string => realpathSync.native(join(packageRoot(), "rules"));

const builtInSource = (folder: string, name: string): Source => ({
  name: `rules/${name}`,
  text: readSource(join(folder, name)).text,
});

function builtInSources(seen: Set<string>): Source[] {
  const folder = join(packageRoot(), "rules");
  return listFolder(folder, seen).map((name) => builtInSource(folder, name));
}

/** The texts that the build compiled, by their paths. */
const compiledTexts = new Map<string, string>();
const trees = new Map<string, StoredTrees | false>();
let dist: string | undefined;

const nameOfTrees = (path: string): string =>
  join(COMPILED_TREES, `${path.replaceAll("/", "-")}.json`);

provideTrees(({ name, text }) => {
  if (compiledTexts.get(name) !== text) return undefined;
  const read = (): StoredTrees | false => {
    const path = join((dist ??= join(packageRoot(), "dist")), nameOfTrees(name));
    return existsSync(path) && (JSON.parse(readFileSync(path, "utf8")) as StoredTrees);
  };
  return cached(trees, name, read) || undefined;
});

/** The built-in rules, as the build compiled them wherever a file has not changed since. */
function builtInRules(seen = new Set<string>(), within = ""): (RuleFile | Source)[] {
  const path = join(packageRoot(), "dist", COMPILED_RULES);
  const stored = existsSync(path)
    ? (JSON.parse(readFileSync(path, "utf8")) as Compiled)
    : undefined;
  const files = stored?.version === RULE_FORMAT ? stored.files : [];
  const compiled = new Map(files.map((file) => [file.path, file]));
  for (const file of files) compiledTexts.set(file.path, file.text);
  const folder = join(packageRoot(), "rules");
  return listFolder(folder, seen, within).map((name) => {
    const file = compiled.get(`rules/${name}`);
    if (file?.text === readFileSync(`${folder}/${name}`, "utf8")) return file;
    // Its line ends or encoding may be all that differs.
    const source = builtInSource(folder, name);
    return file?.text === source.text ? file : source;
  });
}

let builtInGlobals: readonly GlobalFile[] | undefined;

provideGlobals(() => (builtInGlobals ??= readGlobalFiles(builtInRules(new Set(), "global/"))));

/** The global constraints that the user's folders and texts define. */
export const loadGlobals = (
  folders: readonly string[],
  texts: readonly Source[] = [],
): GlobalFile[] =>
  readGlobalFiles([...texts, ...readRuleFolders(folders, new Set([builtInFolder()]))]);

/** The text of `COMPILED_RULES`. */
export function compileBuiltInRules(): string {
  const files = builtInSources(new Set()).map((source): RuleFile => ({
    ...readRuleFile(source),
    isBuiltIn: true,
  }));
  return JSON.stringify({ version: RULE_FORMAT, files } satisfies Compiled);
}

/** The files of syntax trees, each as its path in dist/ and its text. */
export const compileBuiltInTrees = (): [path: string, text: string][] =>
  builtInSources(new Set()).map((source) => [
    nameOfTrees(source.name),
    JSON.stringify(treesParsedBy(() => readRuleFile(source))),
  ]);

/** The built-in rules, after the user's. Rules may also be given as text. */
export function loadRules(extraFolders: readonly string[], texts: readonly Source[] = []): RuleSet {
  const seen = new Set<string>();
  const builtIn = builtInRules(seen);
  builtInGlobals ??= readGlobalFiles(builtIn);
  return assembleRules([...texts, ...readRuleFolders(extraFolders, seen), ...builtIn]);
}

/** The rules in these folders, without the built-in ones. */
export const loadOnlyRules = (folders: readonly string[]): RuleSet =>
  assembleRules(readRuleFolders(folders));

/** The files for `check-rules`: those given, or with none the built-in ones. The warnings are of clashes. */
export function loadRulesToCheck(
  folders: readonly string[],
  texts: readonly Source[] = [],
): Surroundings & { files: readonly RuleFile[] } {
  if (folders.length + texts.length === 0) {
    const rules = assembleRules(builtInSources(new Set()));
    return { files: rules.files, rules, clashes: [] };
  }
  const files = readRuleFiles([...texts, ...readRuleFolders(folders)]);
  const builtIns = readRuleFiles(builtInRules());
  return { files, rules: ruleSet([...files, ...builtIns]), clashes: checkBeside(files, builtIns) };
}
