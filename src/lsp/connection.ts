/**
 * The protocol's lifecycle, which the library leaves to its users: nothing is served before `initialize`
 * or after `shutdown`, and every request has an answer.
 */
import { setImmediate } from "node:timers/promises";
import * as lsp from "vscode-languageserver/node.js";

const { ErrorCodes, Message, ResponseError } = lsp;

type Refusal = lsp.ResponseError<void>;

export class Session {
  readonly connection: lsp.Connection;
  phase: "new" | "serving" | "shut down" = "new";
  private readonly writer = new lsp.StreamMessageWriter(process.stdout);
  private received = 0;

  constructor(onInitialize: (params: lsp.InitializeParams) => lsp.InitializeResult) {
    const reader = new lsp.StreamMessageReader(process.stdin);
    this.connection = lsp.createConnection(reader, this.writer, {
      messageStrategy: { handleMessage: (message, next) => this.receive(message, next) },
    });
    this.connection.onInitialize((params) => {
      const result = onInitialize(params);
      this.phase = "serving";
      return result;
    });
    this.connection.onShutdown(() => void (this.phase = "shut down"));
    reader.onError((error) => {
      if (error instanceof SyntaxError)
        this.refuse(null, new ResponseError(ErrorCodes.ParseError, error.message));
    });
    // An editor that dies sends no `exit`.
    process.stdin.on("close", () => process.exit(this.phase === "shut down" ? 0 : 1));
  }

  /** Lets the messages that are waiting be heard, since one of them may cancel the request. */
  async unlessCancelled<T>(token: lsp.CancellationToken, answer: () => T): Promise<T> {
    for (let heard; heard !== this.received && !token.isCancellationRequested;) {
      heard = this.received;
      await setImmediate();
    }
    if (!token.isCancellationRequested) return answer();
    throw new ResponseError(lsp.LSPErrorCodes.RequestCancelled, "the request was cancelled");
  }

  private receive(message: lsp.Message, next: (message: lsp.Message) => void): void {
    this.received++;
    if (Message.isRequest(message)) {
      const refusal = this.refusalOf(message);
      if (refusal) this.refuse(message.id, refusal);
      else next(message);
    } else if (Message.isNotification(message)) {
      if (this.phase === "serving" || message.method === "exit") next(message);
    } else if (Message.isResponse(message)) next(message);
    else this.refuse(null, new ResponseError(ErrorCodes.InvalidRequest, "this is no request"));
  }

  private refusalOf({ method }: lsp.RequestMessage): Refusal | undefined {
    if (this.phase === "shut down")
      return new ResponseError(ErrorCodes.InvalidRequest, "the server has been shut down");
    if (this.phase === "new" && method !== "initialize")
      return new ResponseError(ErrorCodes.ServerNotInitialized, "'initialize' has to come first");
    if (this.phase === "serving" && method === "initialize")
      return new ResponseError(ErrorCodes.InvalidRequest, "'initialize' may be sent only once");
    return undefined;
  }

  private refuse(id: lsp.ResponseMessage["id"], refusal: Refusal): void {
    const response: lsp.ResponseMessage = { jsonrpc: "2.0", id, error: refusal.toJson() };
    void this.writer.write(response);
  }
}
