// The manual's lines for Neovim, in the one on PATH.

import { spawnSync } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { COMMAND, scratchFiles } from "../support/command.js";

const file = scratchFiles();
const [, setUp] = /```lua\n([^]*?)```/.exec(readFileSync("docs/learning/editors.md", "utf8"));

const SESSION = `
local function ask(method, line, character)
  local place = { textDocument = vim.lsp.util.make_text_document_params(), position = { line = line, character = character } }
  return select(2, next(vim.lsp.buf_request_sync(0, method, place, 60000))).result
end
vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end)
local seen = { error = vim.diagnostic.get(0)[1].message }
vim.api.nvim_buf_set_text(0, 1, 30, 1, 35, { "count" })
vim.wait(60000, function() return #vim.diagnostic.get(0) == 0 end)
seen.hover = ask("textDocument/hover", 1, 34).contents.value
vim.lsp.handlers["window/showMessage"] = function(_, shown) seen.verdict = shown.message end
vim.lsp.codelens.refresh()
vim.wait(60000, function() return #vim.lsp.codelens.get(0) > 0 end)
vim.lsp.codelens.run()
vim.wait(60000, function() return seen.verdict ~= nil end)
io.stdout:write(vim.fn.json_encode(seen))
vim.cmd("quitall!")`;

test("Neovim shows an error, a type and a verdict", () => {
  symlinkSync(COMMAND, file("dve-check"));
  const model = file(
    "m.dve",
    "byte count;\nprocess P { trans t: { effect cuont = 1; } }\nsystem async;",
  );
  const { stdout, stderr } = spawnSync(
    "nvim",
    [
      "--headless",
      "-n",
      "-i",
      "NONE",
      "-u",
      file("init.lua", setUp),
      model,
      "-c",
      `luafile ${file("session.lua", SESSION)}`,
    ],
    {
      encoding: "utf8",
      timeout: 200_000,
      env: { ...process.env, HOME: file(""), PATH: `${file("")}:${process.env.PATH}` },
    },
  );
  expect(stdout ? JSON.parse(stdout) : stderr).toEqual({
    error: expect.stringContaining('did you mean "count"'),
    hover: expect.stringContaining("variable count: byte"),
    verdict: expect.stringMatching(/^holds: freedom from deadlocks/),
  });
});
