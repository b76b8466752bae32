/** The files of one instance, as one source that can be named, compared and sent to a thread. */
import { onlyOf, type NonEmpty } from "../syntax/containers.js";
import type { Source } from "../syntax/diagnostic.js";

/** Its text is only for telling whether the files have changed. */
interface Several extends Source {
  readonly files: NonEmpty<Source>;
}

export function together(name: string, files: NonEmpty<Source>): Source | Several {
  const only = onlyOf(files);
  if (only?.name === name) return only;
  // A table's name says what it holds.
  const parts = files.flatMap((file) => [file.name.replace(/^.*[\\/]/, ""), file.text]);
  return { name, text: parts.join("\0"), files };
}

export const filesOf = (source: Source | Several | undefined): readonly Source[] =>
  source === undefined ? [] : "files" in source ? source.files : [source];

export const pathsOf = (source: Source | undefined): string[] =>
  filesOf(source).map(({ name }) => name);

const TABLE_NAME = /\.(?:csv|tsv|tab)$/i;
const OTHER_NAME = /[.-](?:param|solutions?|json|essence|eprime)$/i;

/** A line such as `# guests`, which starts a table and names it. A spreadsheet pads and may quote it. */
export const HEADING = /^(?:# +([^\n"]*?)|"# +([^\n"]*)")[,;\t ]*$/gm;

export const isEssenceOrJson = (text: string): boolean =>
  /^\s*(?:$|[${]|(?:[Ll]anguage|LANGUAGE|given|find)\s)/.test(text) || /^\s*letting\s/m.test(text);

export const hasTableName = (name: string): boolean => TABLE_NAME.test(name);

/** By its name, and where that does not say, as for standard input, by its text. */
export function holdsTables({ name, text }: Source): boolean {
  if (hasTableName(name)) return true;
  if (OTHER_NAME.test(name)) return false;
  return text.search(HEADING) >= 0 || (!isEssenceOrJson(text) && /[,;\t]|\S\s*\n\s*\S/.test(text));
}
