/** What the editor can take, and so what the server offers it. */
import * as lsp from "vscode-languageserver/node.js";
import { legendFor } from "./tokens.js";

export interface Client {
  readonly hasMarkdown: boolean;
  readonly preparesRenames: boolean;
  readonly nestsSymbols: boolean;
  /** Otherwise it knows only the kinds of the protocol's first version. */
  readonly hasSymbolKinds: boolean;
  readonly hasCompletionKinds: boolean;
  /** A code action may carry its edit. */
  readonly hasActions: boolean;
  readonly watchesFiles: boolean;
  /** Absent if it takes no semantic tokens. */
  readonly legend?: lsp.SemanticTokensLegend;
}

export function clientOf({ textDocument, workspace }: lsp.ClientCapabilities): Client {
  const { hover, rename, documentSymbol, completion, codeAction, semanticTokens } =
    textDocument ?? {};
  return {
    // The formats are in its order of preference.
    hasMarkdown: hover?.contentFormat?.find(lsp.MarkupKind.is) === lsp.MarkupKind.Markdown,
    preparesRenames: !!rename?.prepareSupport,
    nestsSymbols: !!documentSymbol?.hierarchicalDocumentSymbolSupport,
    hasSymbolKinds: !!documentSymbol?.symbolKind?.valueSet,
    hasCompletionKinds: !!completion?.completionItemKind?.valueSet,
    hasActions: !!codeAction?.codeActionLiteralSupport,
    watchesFiles: !!workspace?.didChangeWatchedFiles?.dynamicRegistration,
    legend: semanticTokens && legendFor(semanticTokens),
  };
}

export const capabilitiesFor = (client: Client): lsp.ServerCapabilities => ({
  // Every editor has to take this one.
  positionEncoding: lsp.PositionEncodingKind.UTF16,
  textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: client.preparesRenames ? { prepareProvider: true } : true,
  completionProvider: {},
  documentSymbolProvider: true,
  documentFormattingProvider: true,
  codeActionProvider: client.hasActions && { codeActionKinds: [lsp.CodeActionKind.QuickFix] },
  semanticTokensProvider: client.legend && { legend: client.legend, full: true },
});
