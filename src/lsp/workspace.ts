/** The files that the server knows: the editor's text where one is open, and otherwise what is on disk. */
import { readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { unescape } from "node:querystring";
import { fileURLToPath, pathToFileURL } from "node:url";
import type {
  Position,
  Range as Region,
  TextDocuments,
  TextEdit,
} from "vscode-languageserver/node.js";
import { TextDocument } from "vscode-languageserver-textdocument";
import { analyse, type Analysis } from "../editor/analysis.js";
import type { Edit } from "../editor/edits.js";
import { isNamedAfter, specificationFor, specificationSolvedBy } from "../editor/pairing.js";
import { looksLikeRules, type Range } from "../editor/problems.js";
import { readSource } from "../files/read.js";
import { collectErrors, type Source } from "../syntax/diagnostic.js";
import type { GlobalFile } from "../syntax/globals.js";
import { readHeader } from "../syntax/parse/parser.js";

export type Kind = "specification" | "parameters" | "solution" | "rules" | "other";

/** What is right in these kinds of file depends on the one that is the key. */
export const DEPENDENTS: Readonly<Record<Kind, readonly Kind[]>> = {
  specification: ["parameters", "solution"],
  parameters: ["solution"],
  solution: [],
  rules: [],
  other: [],
};

function pathOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    // An editor has other schemes too, as for a file that has no name yet.
    return undefined;
  }
}

/** In any scheme, without a query such as the revision that a `git:` URI has. */
function nameOf(uri: string): string {
  const path = uri.replace(/^[^:/]*:|[?#][^]*/g, "");
  return unescape(path).replace(/^.*[\\/]/, "");
}

function kindOf(name: string, text: string, language: string): Kind {
  if (/\.ya?ml$/i.test(name) || language === "yaml")
    return looksLikeRules(text) ? "rules" : "other";
  if (/\.(?:\w+-)?param$/i.test(name)) return "parameters";
  if (/\.(?:\w+-)?solution$/i.test(name)) return "solution";
  // A file of many solutions is not Essence as a whole.
  if (/\.solutions$/i.test(name)) return "other";
  if (/\.(?:essence|eprime)$/i.test(name)) return "specification";
  // Where the name says nothing, lettings alone are values, and may use names from elsewhere.
  const declares = /^[^$\n]*\b(?:given|find|findAux|where|such)\b/m.test(text);
  return declares ? "specification" : "parameters";
}

/** One version of one file. */
export class File {
  readonly source: Source;
  readonly kind: Kind;
  private readonly lines: TextDocument;
  private analysed?: Analysis;

  constructor(
    readonly uri: string,
    readonly written: string,
    private readonly language = "",
    private readonly globals?: readonly GlobalFile[],
  ) {
    // Neither change moves a line or a column.
    const text = written.replace(/\r\n?/g, "\n").replace(/^\ufeff/, " ");
    this.source = { name: nameOf(uri), text };
    this.kind = kindOf(this.source.name, text, language);
    this.lines = TextDocument.create(uri, "", 0, text);
  }

  get analysis(): Analysis {
    return (this.analysed ??= analyse(this.source, this.globals));
  }

  get isEssence(): boolean {
    return this.kind !== "rules" && this.kind !== "other";
  }

  withText(text: string): File {
    return new File(this.uri, text, this.language, this.globals);
  }

  offsetAt(position: Position): number {
    return this.lines.offsetAt(position);
  }

  regionOf({ start, end }: Range): Region {
    return { start: this.lines.positionAt(start), end: this.lines.positionAt(end) };
  }

  /** New text gets the line ends that the file has. */
  textEdits(edits: readonly Edit[]): TextEdit[] {
    const lineEnd = /\r\n?|\n/.exec(this.written)?.[0] ?? "\n";
    return edits.map((edit) => ({
      range: this.regionOf(edit),
      newText: edit.text.replaceAll("\n", lineEnd),
    }));
  }
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    // A file that has never been saved may have no folder yet.
    return [];
  }
}

/** One that is not a file on disk has none. */
function foldersOf({ uri }: File): string[] {
  const path = pathOf(uri);
  return path ? [dirname(path), dirname(dirname(path))] : [];
}

/** Many parameter files for Essence have the header of Essence′, so only a solution's is believed. */
const isForModel = ({ kind, source }: File): boolean =>
  /\.eprime-\w+$/i.test(source.name) ||
  (kind === "solution" && collectErrors([], () => readHeader(source))?.dialect === "prime");

export class Workspace {
  private readonly files = new Map<string, File>();
  private own?: readonly GlobalFile[];

  /** `globals` gives the user's own. */
  constructor(
    private readonly documents: TextDocuments<TextDocument>,
    private readonly globals: () => readonly GlobalFile[] = () => [],
  ) {}

  /** Nothing if it is neither open nor readable. */
  get(uri: string): File | undefined {
    const open = this.documents.get(uri);
    const path = pathOf(uri);
    const text = open?.getText() ?? (path && collectErrors([], () => readSource(path).text));
    if (text === undefined) return undefined;
    if (this.files.get(uri)?.written !== text)
      this.files.set(uri, new File(uri, text, open?.languageId, (this.own ??= this.globals())));
    return this.files.get(uri);
  }

  /** A file that is not open goes by its name, since it may be gone. */
  kindOf(uri: string): Kind {
    return (this.documents.get(uri) && this.get(uri)?.kind) ?? kindOf(nameOf(uri), "", "");
  }

  /** After a change to the rules, every file is checked anew. */
  forgetAll(): void {
    this.files.clear();
    this.own = undefined;
  }

  forget(uri: string): void {
    this.files.delete(uri);
  }

  /** That of a parameter file or a solution. It is looked for in their folder, and then in the one above. */
  specificationOf(values: File): File | undefined {
    const { kind, source } = values;
    if (kind !== "parameters" && kind !== "solution") return undefined;
    const extension = isForModel(values) ? /\.eprime$/i : /\.essence$/i;
    const choose = kind === "solution" ? specificationSolvedBy : specificationFor;
    for (const folder of foldersOf(values)) {
      const candidates = this.within(folder, (name) => extension.test(name));
      const found = choose(
        source,
        candidates.map(({ analysis }) => analysis),
      );
      if (found) return candidates.find(({ analysis }) => analysis === found);
    }
    return undefined;
  }

  /** The parameter file that the solution is named after. */
  parametersOf(solution: File, spec: File): File | undefined {
    const fits = (name: string): boolean =>
      /\.param$/i.test(name) && isNamedAfter(solution.source.name, spec.source.name, name);
    return foldersOf(solution).flatMap((folder) => this.within(folder, fits))[0];
  }

  private within(folder: string, fits: (name: string) => boolean): File[] {
    // Editors escape a path in their own ways, so an open file is found by its path.
    const uris = new Map(
      namesIn(folder).map((name) => [join(folder, name), pathToFileURL(join(folder, name)).href]),
    );
    for (const uri of this.documents.keys()) {
      const path = pathOf(uri);
      if (path && dirname(path) === folder) uris.set(path, uri);
    }
    return [...uris].flatMap(([path, uri]) => (fits(basename(path)) && this.get(uri)) || []);
  }
}
