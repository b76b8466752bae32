/** The language server. The build bundles it on its own, so that no other command pays for loading it. */
import * as lsp from "vscode-languageserver/node.js";
import { TextDocument } from "vscode-languageserver-textdocument";
import { loadGlobals, loadRules } from "../files/rule-folders.js";
import type { RuleSet } from "../rules/rule-set.js";
import { collectErrors } from "../syntax/diagnostic.js";
import { capabilitiesFor, clientOf } from "./capabilities.js";
import { Session } from "./connection.js";
import { diagnostics, quickFixes } from "./diagnostics.js";
import * as features from "./features.js";
import { semanticTokens } from "./tokens.js";
import { warmUp } from "./warm-up.js";
import { DEPENDENTS, Workspace, type File } from "./workspace.js";

/** Changes that come in a burst are checked once. */
const QUIET_MILLISECONDS = 2;

/** The files that others are checked against. */
const WATCHED = "**/*.{essence,eprime,param}";

interface OnFile {
  readonly textDocument: lsp.TextDocumentIdentifier;
}

const invalid = (what: string): lsp.ResponseError =>
  new lsp.ResponseError(lsp.ErrorCodes.InvalidParams, `the request needs ${what}`);

/** Serves over standard input and output until the editor says to exit. `folders` are those of `--rules`. */
export function serve(folders: readonly string[]): void {
  let client = clientOf({});
  const session = new Session(({ capabilities }) => {
    client = clientOf(capabilities);
    return { serverInfo: { name: "tincture" }, capabilities: capabilitiesFor(client) };
  });
  const { connection } = session;
  const documents = new lsp.TextDocuments(TextDocument);
  const workspace = new Workspace(
    documents,
    () => collectErrors([], () => loadGlobals(folders)) ?? [],
  );
  let loaded: RuleSet | undefined;
  const rules = (): RuleSet => (loaded ??= loadRules(folders));

  const pending = new Set<string>();
  const publish = (): void => {
    for (const uri of pending) {
      pending.delete(uri);
      const version = documents.get(uri)?.version;
      const file = version === undefined ? undefined : workspace.get(uri);
      if (!file || session.phase !== "serving") continue;
      try {
        const found = diagnostics(file, workspace, rules);
        void connection.sendDiagnostics({ uri, version, diagnostics: found });
      } catch (error) {
        connection.console.error(
          `this is a bug in Tincture: ${error instanceof Error ? error.stack : String(error)}`,
        );
      }
    }
  };
  const review = (uri: string): void => {
    if (pending.size === 0) setTimeout(publish, QUIET_MILLISECONDS);
    pending.add(uri);
  };
  const reviewDependents = (uri: string): void => {
    const kinds = DEPENDENTS[workspace.kindOf(uri)];
    for (const other of documents.keys())
      if (kinds.includes(workspace.kindOf(other))) review(other);
  };
  documents.onDidChangeContent(({ document: { uri } }) => {
    review(uri);
    reviewDependents(uri);
  });
  documents.onDidSave(({ document }) => {
    if (workspace.kindOf(document.uri) !== "rules") return;
    loaded = undefined;
    workspace.forgetAll();
    for (const uri of documents.keys()) review(uri);
  });
  documents.onDidClose(({ document: { uri } }) => {
    workspace.forget(uri);
    void connection.sendDiagnostics({ uri, diagnostics: [] });
    // What was not saved no longer counts.
    reviewDependents(uri);
  });
  connection.onInitialized(() => {
    if (!client.watchesFiles) return;
    connection.client
      .register(lsp.DidChangeWatchedFilesNotification.type, {
        watchers: [{ globPattern: WATCHED }],
      })
      // The library has logged the refusal, and all else works without it.
      .catch(() => undefined);
  });
  connection.onDidChangeWatchedFiles(({ changes }) => {
    for (const { uri } of changes) reviewDependents(uri);
  });

  /** The answer is for the text as it was when the request came. */
  const onFile =
    <P extends OnFile, T>(answer: (file: File, params: P) => T) =>
    (params: P, token: lsp.CancellationToken): Promise<T | null> => {
      if (!lsp.TextDocumentIdentifier.is(params?.textDocument)) throw invalid("a document");
      const file = workspace.get(params.textDocument.uri);
      return session.unlessCancelled(token, () => (file ? answer(file, params) : null));
    };
  /** A rule file gets only diagnostics and their fixes. */
  const onEssence = <P extends OnFile, T>(answer: (file: File, params: P) => T) =>
    onFile((file, params: P) => (file.isEssence ? answer(file, params) : null));
  const atPlace = <P extends lsp.TextDocumentPositionParams, T>(
    answer: (file: File, offset: number, params: P) => T,
  ) =>
    onEssence((file, params: P) => {
      if (!lsp.Position.is(params.position)) throw invalid("a position");
      return answer(file, file.offsetAt(params.position), params);
    });

  connection.onHover(
    atPlace((file, offset) => features.hover(file, offset, workspace, rules, client)),
  );
  connection.onDefinition(atPlace((file, offset) => features.definition(file, offset, workspace)));
  connection.onReferences(
    atPlace((file, offset, { context }) =>
      features.references(file, offset, context.includeDeclaration),
    ),
  );
  connection.onPrepareRename(atPlace(features.renamed));
  connection.onRenameRequest(
    atPlace((file, offset, { newName }) => features.rename(file, offset, newName)),
  );
  connection.onCompletion(
    atPlace((file, offset) => features.completion(file, offset, workspace, client)),
  );
  connection.onDocumentSymbol(onEssence((file) => features.symbols(file, client)));
  connection.onDocumentFormatting(onEssence(features.format));
  connection.onCodeAction(
    onFile((file, params) => (client.hasActions ? quickFixes(file, params, workspace, rules) : [])),
  );
  connection.onRequest(
    lsp.SemanticTokensRequest.type,
    onEssence((file) => (client.legend ? semanticTokens(file, client.legend) : null)),
  );

  warmUp();
  documents.listen(connection);
  connection.listen();
}
