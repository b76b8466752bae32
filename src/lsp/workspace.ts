/** The files that the server knows: the editor's text where one is open, and otherwise what is on disk. */
import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Position, Range as Region, TextDocuments } from "vscode-languageserver/node.js";
import { TextDocument } from "vscode-languageserver-textdocument";
import { analyse, type Analysis } from "../editor/analysis.js";
import { specificationFor } from "../editor/pairing.js";
import { looksLikeRules, type Range } from "../editor/problems.js";
import { readSource } from "../files/read.js";
import { collectErrors, type Source } from "../syntax/diagnostic.js";
import type { GlobalFile } from "../syntax/globals.js";

export type Kind = "specification" | "parameters" | "rules" | "other";

function pathOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    // An editor has other schemes too, as for a file that has no name yet.
    return undefined;
  }
}

function kindOf(uri: string, text: string, language: string): Kind {
  if (/\.ya?ml$/i.test(uri) || language === "yaml") return looksLikeRules(text) ? "rules" : "other";
  return /\.(?:eprime-)?param$/i.test(uri) ? "parameters" : "specification";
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
    language = "",
    private readonly globals?: readonly GlobalFile[],
  ) {
    // Neither change moves a line or a column.
    const text = written.replace(/\r\n?/g, "\n").replace(/^\ufeff/, " ");
    this.source = { name: (pathOf(uri) ?? uri).replace(/^.*[\\/]/, ""), text };
    this.kind = kindOf(uri, text, language);
    this.lines = TextDocument.create(uri, "", 0, text);
  }

  get analysis(): Analysis {
    return (this.analysed ??= analyse(this.source, this.globals));
  }

  offsetAt(position: Position): number {
    return this.lines.offsetAt(position);
  }

  regionOf({ start, end }: Range): Region {
    return { start: this.lines.positionAt(start), end: this.lines.positionAt(end) };
  }

  /** New text, with the line ends that the file has. */
  fitted(text: string): string {
    return this.written.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text;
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

  /** After a change to the rules, every file is checked anew. */
  forgetAll(): void {
    this.files.clear();
    this.own = undefined;
  }

  forget(uri: string): void {
    this.files.delete(uri);
  }

  /** It is looked for in the parameter file's folder, and then in the one above. */
  specificationOf(parameters: File): File | undefined {
    const path = pathOf(parameters.uri);
    const extension = /\.eprime-param$/i.test(parameters.uri) ? /\.eprime$/i : /\.essence$/i;
    for (const folder of path ? [dirname(path), dirname(dirname(path))] : []) {
      const candidates = this.within(folder, extension);
      const found = specificationFor(
        parameters.source,
        candidates.map(({ analysis }) => analysis),
      );
      if (found) return candidates.find(({ analysis }) => analysis === found);
    }
    return undefined;
  }

  private within(folder: string, extension: RegExp): File[] {
    // Editors escape a path in their own ways, so an open file is found by its path.
    const uris = new Map(
      namesIn(folder).map((name) => [join(folder, name), pathToFileURL(join(folder, name)).href]),
    );
    for (const uri of this.documents.keys()) {
      const path = pathOf(uri);
      if (path && dirname(path) === folder) uris.set(path, uri);
    }
    return [...uris].flatMap(([path, uri]) => (extension.test(path) && this.get(uri)) || []);
  }
}
