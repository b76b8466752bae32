/** What LSP 3.17 asks of any server. */
import { expect, test } from "vitest";
import { editor, server, SPEC } from "./client.js";

const codeOf = (request) => request.then(expect.unreachable, ({ code }) => code);
const framed = (body) => `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;
const message = (fields) => framed(JSON.stringify({ jsonrpc: "2.0", ...fields }));

test("it serves only between 'initialize' and 'shutdown', and answers every request", async () => {
  const { open, ask, initialize, connection, child, ended, published, uriOf } = server();
  void open("early.essence", "find");
  expect(await codeOf(ask("hover", "early.essence", 0, 0))).toBe(-32002);
  expect(await codeOf(connection.sendRequest("shutdown"))).toBe(-32002);
  await initialize({});
  expect(await codeOf(initialize({}))).toBe(-32600);
  await open("p.essence", SPEC);
  expect(await codeOf(connection.sendRequest("$/unknown"))).toBe(-32601);
  expect(await codeOf(connection.sendRequest("textDocument/hover", {}))).toBe(-32602);
  expect(await codeOf(ask("hover", "p.essence"))).toBe(-32602);

  const params = { textDocument: { uri: uriOf("p.essence") } };
  child.stdin.write(
    message({ id: "slow", method: "textDocument/documentSymbol", params }) +
      message({ method: "workspace/didChangeConfiguration", params: { settings: {} } }) +
      message({ method: "$/cancelRequest", params: { id: "slow" } }) +
      framed("{ no JSON") +
      framed("[]"),
  );
  expect(await ask("hover", "p.essence", 99, 99)).toBeNull();

  expect(await connection.sendRequest("shutdown")).toBeNull();
  void open("late.essence", "find");
  expect(await codeOf(ask("hover", "p.essence", 0, 6))).toBe(-32600);
  expect(await codeOf(connection.sendRequest("shutdown"))).toBe(-32600);
  await connection.sendNotification("exit");
  const { status, stdout } = await ended;
  expect([status, published]).toEqual([0, [uriOf("p.essence")]]);
  for (const answer of ['"slow","error":{"code":-32800', 'null,"error":{"code":-32700'])
    expect(stdout).toContain(`"id":${answer}`);
  expect(stdout).toContain('"id":null,"error":{"code":-32600');
});

test("a client is sent only what it says that it takes", async () => {
  const semanticTokens = { requests: {}, tokenTypes: ["number"], tokenModifiers: [], formats: [] };
  const hover = { contentFormat: ["plaintext", "markdown"] };
  const { open, ask, capabilities, uriOf, child, ended } = await editor(
    {},
    { textDocument: { hover, semanticTokens } },
  );
  expect(capabilities).toMatchObject({ renameProvider: true, codeActionProvider: false });
  await open("p.essence", SPEC);
  for (const column of [6, 20]) {
    const { contents } = await ask("hover", "p.essence", 2, column);
    expect(contents).toEqual({ kind: "plaintext", value: expect.stringMatching(/^[^`~]+$/) });
  }
  const symbols = await ask("documentSymbol", "p.essence");
  expect(symbols.map(({ name }) => name)).toEqual(["n", "Colour", "red", "green", "chosen"]);
  expect(symbols[2]).toMatchObject({
    containerName: "Colour",
    location: { uri: uriOf("p.essence") },
  });
  const kinds = [...symbols, ...(await ask("completion", "p.essence", 3, 36))].map(
    ({ kind }) => kind,
  );
  expect(Math.max(...kinds)).toBeLessThanOrEqual(18);
  const { data } = await ask("semanticTokens/full", "p.essence");
  expect(data).toEqual([0, 14, 1, 0, 0, 2, 24, 1, 0, 0, 0, 10, 1, 0, 0]);

  // As when the editor dies.
  child.stdin.end();
  expect((await ended).status).toBe(1);
});
