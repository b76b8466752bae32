/** Finds and reads rule files: the built-in ones, and those in the user's folders. */
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import type { RuleFile } from "../rules/format.js";
import { assembleRules, checkBeside, readGlobalFiles, readRuleFiles } from "../rules/load.js";
import { ruleSet, type RuleSet } from "../rules/rule-set.js";
import type { Surroundings } from "../rules/verify/check.js";
import { fail, type Source } from "../syntax/diagnostic.js";
import { provideGlobals, type GlobalFile } from "../syntax/globals.js";
import { compiledFile, compileRules } from "./compiled-rules.js";
import { packageRoot } from "./package-root.js";
import { readSource } from "./read.js";
import { attemptTo } from "./system-error.js";

const isRuleFile = (name: string): boolean => /\.ya?ml$/i.test(name);

/** The rule files at any depth, in an order that is the same on every system. `seen` has real paths. */
function listFolder(folder: string, seen: Set<string>, within = "", known?: string): string[] {
  const attempt = <T>(read: () => T): T =>
    attemptTo(`read the rule folder '${folder}${within && sep}${within}'`, read);
  const real = known ?? attempt(() => realpathSync.native(join(folder, within)));
  if (seen.has(real)) return [];
  seen.add(real);
  return attempt(() => readdirSync(real, { withFileTypes: true }))
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const name = within + entry.name;
      const path = real + sep + entry.name;
      if (entry.isDirectory()) return listFolder(folder, seen, `${name}/`, path);
      if (entry.isSymbolicLink() && existsSync(path) && statSync(path).isDirectory())
        return listFolder(folder, seen, `${name}/`);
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

/** The built-in rules, as the build compiled them wherever a file has not changed since. */
function builtInRules(seen = new Set<string>(), within = ""): (RuleFile | Source)[] {
  const folder = join(packageRoot(), "rules");
  return listFolder(folder, seen, within).map((name) => {
    const file = compiledFile(`rules/${name}`);
    if (file?.text === readFileSync(`${folder}/${name}`, "utf8")) return file;
    // Its line ends or encoding may be all that differs.
    const source = builtInSource(folder, name);
    return file?.text === source.text ? file : source;
  });
}

let builtInGlobals: readonly GlobalFile[] | undefined;

provideGlobals(() => (builtInGlobals ??= readGlobalFiles(builtInRules(new Set(), "global/"))));

/** The texts of the user's own rule files. */
export const readOwnRules = (folders: readonly string[]): Source[] =>
  readRuleFolders(folders, new Set([builtInFolder()]));

/** The global constraints that the user's folders and texts define. */
export const loadGlobals = (
  folders: readonly string[],
  texts: readonly Source[] = [],
): GlobalFile[] => readGlobalFiles([...texts, ...readOwnRules(folders)]);

/** The files that the build puts in dist/. */
export const compileBuiltInRules = (): [path: string, text: string][] =>
  compileRules(builtInSources(new Set()));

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
