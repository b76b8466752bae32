// Times the language server from a keystroke to its diagnostics, on a specification of 500 lines.
// Its start includes reading the examples several times, so that V8 has compiled the parser by the first file.
import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { createProtocolConnection } from "vscode-languageserver-protocol/node.js";

const [LINES, EDITS] = [500, 60];

const block = (k) => `given cost${k} : function (total) Item --> int(0..100)
letting limit${k} be sum i : Item . cost${k}(i)
find plan${k} : set (maxSize n) of sequence (maxSize 4, injective) of Item
find load${k} : matrix indexed by [Item, int(1..3)] of int(0..limit${k})
such that
  forAll route in plan${k} . (sum (_, i) in route . cost${k}(i)) <= limit${k} / 2,
  forAll {a, b} subsetEq plan${k} . |range(a) intersect range(b)| = 0,
  forAll i : Item . allDiff([load${k}[i, j] + j | j : int(1..3), i != j]),
  exists i, j : Item . i < j /\\ load${k}[i, 1] * 2 = load${k}[j, 2] - cost${k}(j),
  |plan${k}| >= 1 -> max([load${k}[i, 3] | i : Item]) > min(range(cost${k}))`;
const blocks = Array.from({ length: LINES / 10 }, (_, k) => block(k));
const text = ["given n : int(1..)", "letting Item be domain int(1..n)", ...blocks].join("\n");

const tool = fileURLToPath(new URL("../dist/tincture.cjs", import.meta.url));
const spawned = performance.now();
const server = spawn(process.execPath, [tool, "lsp"]);
const connection = createProtocolConnection(server.stdout, server.stdin);
let hear;
connection.onNotification("textDocument/publishDiagnostics", ({ diagnostics }) =>
  hear(diagnostics),
);
connection.listen();
await connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} });
const starting = performance.now() - spawned;

async function timed(method, params, errors) {
  const [started, heard] = [performance.now(), new Promise((resolve) => (hear = resolve))];
  await connection.sendNotification(`textDocument/${method}`, params);
  const diagnostics = await heard;
  if (diagnostics.length !== errors) throw new Error(JSON.stringify(diagnostics));
  return performance.now() - started;
}

const uri = "untitled:large.essence";
const opening = await timed(
  "didOpen",
  { textDocument: { uri, languageId: "essence", version: 0, text } },
  0,
);
// In turn an error of syntax, an error of types, and none.
const endings = [" +", " /\\ 1", ""];
const times = [];
for (let version = 1; version <= EDITS; version++) {
  const ending = endings[(version - 1) % endings.length];
  const change = { text: text.replace("min(range(cost25))", (found) => found + ending) };
  times.push(
    await timed(
      "didChange",
      { textDocument: { uri, version }, contentChanges: [change] },
      ending ? 1 : 0,
    ),
  );
}
times.sort((a, b) => a - b);
const show = (time) => `${time.toFixed(0)} ms`;
console.log(
  `${text.split("\n").length} lines: starting ${show(starting)}, opening ${show(opening)}`,
);
console.log(`${EDITS} edits: median ${show(times[EDITS / 2])}, slowest ${show(times.at(-1))}`);
server.kill();
