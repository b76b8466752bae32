/** Drives `tincture lsp` over standard input and output, with the protocol's own client library. */
import { pathToFileURL } from "node:url";
import { onTestFinished } from "vitest";
import {
  createProtocolConnection,
  SemanticTokenModifiers,
  SemanticTokenTypes,
} from "vscode-languageserver-protocol/node.js";
import { workspace } from "../support/command.js";

export const SPEC = `given n : int(1..)
letting Colour be new type enum {red, green}
find chosen : set (size 2) of int(1..n)
such that forAll i in chosen . i < n
`;

export const CAPABLE = {
  textDocument: {
    hover: { contentFormat: ["markdown", "plaintext"] },
    rename: { prepareSupport: true },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: { valueSet: [] } },
    completion: { completionItemKind: { valueSet: [] } },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } },
    semanticTokens: {
      requests: { full: true },
      formats: ["relative"],
      tokenTypes: Object.values(SemanticTokenTypes),
      tokenModifiers: Object.values(SemanticTokenModifiers),
    },
  },
};

/** A server that has yet to be initialised. A name with a colon is taken for a whole URI. */
export function server(files = {}, line = "lsp --stdio") {
  const { at, start, write } = workspace(files);
  const { child, ended } = start(line);
  const connection = createProtocolConnection(child.stdout, child.stdin);
  onTestFinished(() => connection.dispose());
  const uriOf = (name) => (name.includes(":") ? name : pathToFileURL(at(name)).href);
  const waiting = new Map();
  const published = [];
  connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }) => {
    published.push(uri);
    waiting.get(uri)?.(diagnostics);
  });
  connection.listen();
  let version = 0;
  const next = (name) => new Promise((resolve) => waiting.set(uriOf(name), resolve));
  const notify = (name, method, document, more) => {
    const diagnostics = next(name);
    const textDocument = { uri: uriOf(name), ...document };
    void connection.sendNotification(`textDocument/${method}`, { textDocument, ...more });
    return diagnostics;
  };
  return {
    child,
    connection,
    ended,
    next,
    published,
    uriOf,
    write,
    initialize: (capabilities) =>
      connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities }),
    open: (name, text) => notify(name, "didOpen", { languageId: "", version, text }),
    change: (name, change) =>
      notify(name, "didChange", { version: ++version }, { contentChanges: [change] }),
    close: (name) => notify(name, "didClose"),
    ask: (method, name, line, character, more = {}) =>
      connection.sendRequest(`textDocument/${method}`, {
        textDocument: { uri: uriOf(name) },
        position: { line, character },
        ...more,
      }),
  };
}

export async function editor(files, capabilities = CAPABLE, line = undefined) {
  const started = server(files, line);
  return { ...started, ...(await started.initialize(capabilities)) };
}

export const places = (found) =>
  found.map(({ range: { start } }) => `${start.line}:${start.character}`);

export const span = (line, from, to) => ({
  start: { line, character: from },
  end: { line, character: to },
});
