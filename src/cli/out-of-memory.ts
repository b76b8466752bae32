/**
 * V8 aborts the process when its heap is full, and no handler hears of it. But with a debugger attached
 * it first pauses, with some room to spare. So the process attaches one to itself, which opens no port.
 * That takes a tenth of a quick command's time, so it waits until the run turns out to be heavy.
 */
import { writeSync } from "node:fs";
import { createRequire } from "node:module";
import { totalmem } from "node:os";
import { getHeapStatistics } from "node:v8";
import { formatDiagnostic, type Diagnostic } from "../syntax/diagnostic.js";
import { whenHeavy } from "../syntax/effort.js";
import { EXIT, showStatus } from "./terminal.js";

/** A command that is still waiting after this long is not a quick one. */
const QUICK_MILLISECONDS = 300;

const SMALLER = "try a smaller instance or another model";

/** What V8 throws when one string, list or table would pass its greatest size, or cannot be allocated. */
const TOO_LARGE =
  /^Invalid string length|^Cannot create a string longer|maximum size exceeded|allocation failed|^WebAssembly.*out of memory/i;

/** The message for an error that means that memory has run out. */
export function memoryFault(error: unknown): Diagnostic | undefined {
  if (!(error instanceof Error) || !TOO_LARGE.test(error.message)) return undefined;
  return { severity: "error", message: `out of memory: ${error.message}`, hint: SMALLER };
}

function heapFull(megabytes: number): Diagnostic {
  const more = `NODE_OPTIONS=--max-old-space-size=${Math.max(4096, 2 * megabytes)}`;
  const hasRoom = 2 * megabytes * 2 ** 20 < totalmem();
  return {
    severity: "error",
    message: `out of memory: Node's heap is full, at about ${megabytes} MB`,
    hint: hasRoom ? `allow more, as with ${more}, or else ${SMALLER}` : SMALLER,
  };
}

/** The heap's size in megabytes, if the user has set it. The command line overrides the environment. */
function chosenLimit(): number | undefined {
  const flags = `${process.env.NODE_OPTIONS ?? ""} ${process.execArgv.join(" ")}`;
  const last = [...flags.matchAll(/max[-_](?:old[-_]space|heap)[-_]size=(\d+)/g)].at(-1);
  return Number(last?.[1]) || undefined;
}

let attached = false;

function attach(): void {
  if (attached || !process.features.inspector) return;
  attached = true;
  // The limit is raised for the pause, so it is read now.
  const fault = heapFull(
    chosenLimit() ?? Math.round(getHeapStatistics().heap_size_limit / 2 ** 20),
  );
  try {
    const require = createRequire(import.meta.url);
    const { Session } = require("node:inspector") as typeof import("node:inspector");
    const session = new Session();
    session.connect();
    session.on("Debugger.paused", ({ params }) => {
      if (params.reason !== "OOM") return;
      showStatus([]);
      writeSync(2, `${formatDiagnostic(fault)}\n`);
      process.exit(EXIT.solverFailed);
    });
    session.post("Debugger.enable");
  } catch {
    // Node's permission model forbids it. The command itself needs no debugger.
  }
}

/** From here on, a full heap ends the process with a message. */
export function guardMemory(): void {
  // A heap that the user has made small may fill at once.
  if ((chosenLimit() ?? Infinity) < 1024) return attach();
  whenHeavy(attach);
  setTimeout(attach, QUICK_MILLISECONDS).unref();
}
