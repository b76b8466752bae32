/** Serves a fixed set of files to this machine alone. No request's path ever reaches the file system. */
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { fail } from "../syntax/diagnostic.js";

type Files = ReadonlyMap<string, () => string>;

const LOOPBACK = "127.0.0.1";

/** A browser keeps the user's work by the port, so the same one is used where possible. */
const USUAL_PORT = 4747;

const TYPES = new Map(
  Object.entries({ html: "text/html", js: "text/javascript", css: "text/css" }),
);

function respond(files: Files, request: IncomingMessage, response: ServerResponse): void {
  const send = (status: number, type: string, body: string): void => {
    response.writeHead(status, {
      "Content-Type": `${type}; charset=utf-8`,
      "X-Content-Type-Options": "nosniff",
      "Cache-Control": "no-cache",
    });
    response.end(body);
  };
  // Another site's name can be made to lead here, and the header gives that away.
  if (!/^(?:127\.0\.0\.1|localhost)(?::\d+)?$/i.test(request.headers.host ?? ""))
    return send(403, "text/plain", "Forbidden\n");
  if (request.method !== "GET" && request.method !== "HEAD")
    return send(405, "text/plain", "Method not allowed\n");
  const name = (request.url ?? "").replace(/^\/|\?.*$/g, "") || "index.html";
  const content = files.get(name);
  if (!content) return send(404, "text/plain", "Not found\n");
  send(200, TYPES.get(name.replace(/.*\./, "")) ?? "text/plain", content());
}

/** Returns the URL, once it is listening. */
export async function serveSite(files: Files, port?: number): Promise<string> {
  const server = createServer((request, response) => respond(files, request, response));
  try {
    await once(server.listen(port ?? USUAL_PORT, LOOPBACK), "listening");
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (port === undefined && code === "EADDRINUSE") return serveSite(files, 0);
    const reason = code === "EADDRINUSE" ? "it is in use" : message;
    fail(
      `cannot listen on port ${port ?? USUAL_PORT}: ${reason}`,
      undefined,
      "choose another with --port",
    );
  }
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
}
