/** The language server. The build bundles it on its own, so that no other command pays for loading it. */
import {
  createConnection,
  TextDocuments,
  TextDocumentSyncKind,
  type TextDocumentPositionParams,
} from "vscode-languageserver/node.js";
import { TextDocument } from "vscode-languageserver-textdocument";
import { loadGlobals, loadRules } from "../files/rule-folders.js";
import type { RuleSet } from "../rules/rule-set.js";
import { collectErrors } from "../syntax/diagnostic.js";
import * as features from "./features.js";
import { warmUp } from "./warm-up.js";
import { Workspace, type File } from "./workspace.js";

/** Changes that come in a burst are checked once. */
const QUIET_MILLISECONDS = 2;

/** Serves over standard input and output until the editor says to exit. `folders` are those of `--rules`. */
export function serve(folders: readonly string[]): void {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  const workspace = new Workspace(
    documents,
    () => collectErrors([], () => loadGlobals(folders)) ?? [],
  );
  let loaded: RuleSet | undefined;
  const rules = (): RuleSet => (loaded ??= loadRules(folders));

  connection.onInitialize(() => ({
    serverInfo: { name: "tincture" },
    capabilities: {
      textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
      hoverProvider: true,
      definitionProvider: true,
      referencesProvider: true,
      renameProvider: { prepareProvider: true },
      completionProvider: {},
      documentSymbolProvider: true,
      documentFormattingProvider: true,
    },
  }));

  const pending = new Set<string>();
  const publish = (): void => {
    for (const uri of pending) {
      pending.delete(uri);
      const file = workspace.get(uri);
      const version = documents.get(uri)?.version;
      if (!file || version === undefined) continue;
      try {
        void connection.sendDiagnostics({
          uri,
          version,
          diagnostics: features.diagnostics(file, workspace, rules),
        });
      } catch (error) {
        connection.console.error(
          `this is a bug in Tincture: ${error instanceof Error ? error.stack : String(error)}`,
        );
      }
    }
  };
  /** What is right in a parameter file depends on its specification. */
  const review = (uri: string): void => {
    if (pending.size === 0) setTimeout(publish, QUIET_MILLISECONDS);
    pending.add(uri);
    if (workspace.get(uri)?.kind !== "specification") return;
    for (const other of documents.keys())
      if (workspace.get(other)?.kind === "parameters") pending.add(other);
  };
  documents.onDidChangeContent(({ document }) => review(document.uri));
  documents.onDidSave(({ document }) => {
    if (workspace.get(document.uri)?.kind !== "rules") return;
    loaded = undefined;
    workspace.forgetAll();
    for (const uri of documents.keys()) review(uri);
  });
  documents.onDidClose(({ document: { uri } }) => {
    workspace.forget(uri);
    void connection.sendDiagnostics({ uri, diagnostics: [] });
  });

  /** A rule file gets diagnostics alone. */
  const essenceAt = (uri: string): File | undefined => {
    const file = workspace.get(uri);
    return file?.kind === "specification" || file?.kind === "parameters" ? file : undefined;
  };
  const at = <T>(
    { textDocument, position }: TextDocumentPositionParams,
    answer: (file: File, offset: number) => T,
  ): T | null => {
    const file = essenceAt(textDocument.uri);
    return file ? answer(file, file.offsetAt(position)) : null;
  };
  connection.onHover((place) =>
    at(place, (file, offset) => features.hover(file, offset, workspace, rules)),
  );
  connection.onDefinition((place) => {
    const found = at(place, (file, offset) => features.declarationAt(file, offset, workspace));
    return found ? { uri: found.file.uri, range: found.file.regionOf(found.declaration) } : null;
  });
  connection.onReferences((place) =>
    at(place, (file, offset) =>
      features.references(file, offset, place.context.includeDeclaration),
    ),
  );
  connection.onPrepareRename((place) =>
    at(place, (file, offset) => {
      const occurrence = file.analysis.occurrenceAt(offset);
      return occurrence ? file.regionOf(occurrence) : null;
    }),
  );
  connection.onRenameRequest((place) =>
    at(place, (file, offset) => features.rename(file, offset, place.newName)),
  );
  connection.onCompletion((place) =>
    at(place, (file, offset) => features.completion(file, offset, workspace)),
  );
  connection.onDocumentSymbol(({ textDocument }) => {
    const file = essenceAt(textDocument.uri);
    return file ? features.symbols(file) : null;
  });
  connection.onDocumentFormatting(({ textDocument }) => {
    const file = essenceAt(textDocument.uri);
    return file ? features.format(file) : null;
  });

  warmUp();
  documents.listen(connection);
  connection.listen();
}
