/** The set-up of docs/editors.md, in a real Neovim. */
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "vitest";
import { findProgram } from "../../src/engines/programs.js";
import { COMMAND, workspace } from "../support/command.js";
import { SPEC } from "./client.js";

const nvim = findProgram("nvim");
const isRecent =
  nvim &&
  !/^NVIM v0\.(?:\d|10)\./.test(spawnSync(nvim, ["--version"], { encoding: "utf8" }).stdout);

const USER = `
local seen = {}
local function await(holds) assert(vim.wait(60000, holds, 10), debug.traceback("timed out")) end
local function problems() return vim.diagnostic.get(0) end
local function edit(name)
  vim.cmd.edit(name)
  await(function() return #problems() > 0 end)
  return problems()[1].message
end

vim.cmd.edit("unrelated/ci.yaml")
vim.wait(100)
seen.serversForYaml = #vim.lsp.get_clients({ _uninitialized = true })

seen.specification = edit("project/p.essence")
local function colour() return (vim.lsp.semantic_tokens.get_at_pos(0, 3, 0) or {})[1] end
await(colour)
seen.colour = colour().type
vim.api.nvim_win_set_cursor(0, { 4, 10 })
vim.lsp.buf.code_action({ apply = true })
await(function() return #problems() == 0 end)
local place = vim.lsp.util.make_position_params(0, "utf-16")
seen.hover = vim.lsp.buf_request_sync(0, "textDocument/hover", place, 60000)[1].result.contents.value
vim.cmd("normal Ggcc")
seen.line = vim.api.nvim_get_current_line()
vim.cmd("undo | silent edit!")

seen.solution = edit("project/q.solution")
seen.rule = edit("project/rules/mine.yaml")
seen.servers = #vim.lsp.get_clients()
io.stdout:write(vim.json.encode(seen))
`;

test.runIf(isRecent)(
  "Neovim colours, fixes and comments a file, and starts for no other YAML",
  async () => {
    const { run, at } = workspace({
      "init.lua": /```lua\n([^]*?)```/.exec(fs.readFileSync("docs/editors.md", "utf8"))[1],
      "user.lua": USER,
      "bin/tincture": `#!/bin/sh\nexec '${process.execPath}' '${COMMAND}' "$@"\n`,
      "unrelated/ci.yaml": "jobs: []\n",
      "project/p.essence": SPEC.replace("in chosen", "in chosne"),
      "project/q.essence": "letting E be new type enum {A, B} find e : E such that e = B",
      "project/q.solution": "letting e be A",
      "project/rules/mine.yaml": "rules:\n  - name: twice\n    match: ?a union ?a\n    into: ?b\n",
    });
    const isolated = ["env", `XDG_STATE_HOME=${at("scratch")}`, nvim];
    const { stdout, stderr } = await run("--headless -n -i NONE -u init.lua -l user.lua", isolated);
    expect(stdout, stderr).not.toBe("");
    expect(JSON.parse(stdout)).toEqual({
      serversForYaml: 0,
      specification: expect.stringMatching(/did you mean 'chosen'/),
      colour: "keyword",
      hover: expect.stringMatching(/All of them hold/),
      line: "$ such that forAll i in chosen . i < n",
      solution: expect.stringMatching(/violated/),
      rule: expect.stringMatching(/is not bound/),
      servers: 1,
    });
  },
);
