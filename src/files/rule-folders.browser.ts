/** In a browser the built-in rules are part of the bundle, and the user's come as text. */
import type { RuleFile } from "../rules/format.js";
import { assembleRules, checkBeside, readGlobalFiles, readRuleFiles } from "../rules/load.js";
import { ruleSet } from "../rules/rule-set.js";
import { fail } from "../syntax/diagnostic.js";
import { provideGlobals, type GlobalFile } from "../syntax/globals.js";
import type * as Original from "./rule-folders.js";

/** The build fills this in, with the text of dist/rules.json. */
declare const TINCTURE_RULES: string;

let builtIn: readonly RuleFile[] | undefined;
let builtInGlobals: readonly GlobalFile[] | undefined;

const builtInRules = (): readonly RuleFile[] =>
  (builtIn ??= (JSON.parse(TINCTURE_RULES) as { files: readonly RuleFile[] }).files);

provideGlobals(() => (builtInGlobals ??= readGlobalFiles(builtInRules())));

function refuseFolders([folder]: readonly string[]): void {
  const hint = "give each rule file as { name, text }";
  if (folder !== undefined) fail(`a browser cannot read the folder '${folder}'`, undefined, hint);
}

export const loadRules: typeof Original.loadRules = (folders, texts = []) => {
  refuseFolders(folders);
  return assembleRules([...texts, ...builtInRules()]);
};

export const loadGlobals: typeof Original.loadGlobals = (folders, texts = []) => {
  refuseFolders(folders);
  return readGlobalFiles(texts);
};

export const loadRulesToCheck: typeof Original.loadRulesToCheck = (folders, texts = []) => {
  const rules = loadRules(folders);
  const builtIns = rules.files;
  if (texts.length === 0) return { files: builtIns, rules, clashes: [] };
  const files = readRuleFiles(texts);
  return { files, rules: ruleSet([...files, ...builtIns]), clashes: checkBeside(files, builtIns) };
};
