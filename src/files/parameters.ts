/** Sorts the files and folders that the user names into instances. */
import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { hasFirst, onlyOf } from "../syntax/containers.js";
import { fail, type Source } from "../syntax/diagnostic.js";
import { hasTableName, holdsTables, together } from "../translate/parameters.js";
import { readSource } from "./read.js";
import { attemptTo } from "./system-error.js";
import { statOf } from "./write.js";

const WORKBOOK = /\.(?:xls[xmb]?|ods|numbers)$/i;
/** Hidden files, spreadsheets' lock files, and what a run has left. */
const NO_DATA = /^\.|^~\$|\.(?:solutions?|stats)\.\w+$/i;

const isFolder = (path: string): boolean =>
  attemptTo(`read '${path}'`, () => statOf(path)?.isDirectory() ?? false);

function readData(path: string): Source {
  if (WORKBOOK.test(path))
    fail(`cannot read '${path}': it is a workbook`, undefined, "save each sheet as CSV");
  return readSource(path);
}

function filesIn(folder: string): Source[] {
  const names = attemptTo(`read '${folder}'`, () => readdirSync(folder)).sort();
  const files = names
    .filter(
      (name) => !NO_DATA.test(name) && (hasTableName(name) || /\.(?:param|json|txt)$/i.test(name)),
    )
    .map((name) => readSource(join(folder, name)))
    // Excel saves tab-separated text as `.txt`.
    .filter(({ name, text }) => !/\.txt$/i.test(name) || text.includes("\t"));
  const hint = names.some((name) => WORKBOOK.test(name)) ? "save each sheet as CSV" : undefined;
  return hasFirst(files)
    ? files
    : fail(`the folder '${folder}' has no .csv or .param file`, undefined, hint);
}

/** One for each file that is not a table. `folder` is where some of them lie. */
function instancesAmong(
  files: readonly Source[],
  folder: string | undefined,
  isOneOfMany: boolean,
): Source[] {
  const tables = files.filter(holdsTables);
  const others = files.filter((file) => !tables.includes(file));
  const groups = others.length > 0 ? others.map((own) => [own, ...tables]) : [tables];
  const takesFolderName = others.length === 0 || (isOneOfMany && others.length === 1);
  const folderName = folder && (/(?:^|[\\/])\.*[\\/]*$/.test(folder) ? resolve(folder) : folder);
  return groups.flatMap((group) =>
    hasFirst(group) ? together((takesFolderName && folderName) || group[0].name, group) : [],
  );
}

/** Each folder is an instance, and so is each file in Essence or JSON. Tables outside a folder serve them all. */
export function readParameters(paths: readonly string[]): Source[] {
  const folders = paths.filter(isFolder);
  const loose = paths.filter((path) => !folders.includes(path)).map(readData);
  if (folders.length === 0) return instancesAmong(loose, undefined, false);
  return folders.flatMap((folder) =>
    instancesAmong([...filesIn(folder), ...loose], folder, !onlyOf(folders)),
  );
}
