-- Drives Neovim's own client through a short session in A.agda. Any failure ends Neovim with status 1.

local patience = 120000

local function await(what, holds)
  assert(vim.wait(patience, holds, 10), "waited in vain for " .. what)
end

-- The diagnostics of the buffer, as Neovim has placed them: the text that each covers, and its message.
local function diagnostics()
  return vim.tbl_map(function(found)
    local line = vim.api.nvim_buf_get_lines(0, found.lnum, found.lnum + 1, false)[1] or ""
    return line:sub(found.col + 1, found.end_col) .. " " .. vim.split(found.message, "\n")[1]
  end, vim.diagnostic.get(0))
end

local function await_diagnostics(expected)
  await(vim.inspect(expected), function() return vim.deep_equal(diagnostics(), expected) end)
end

local function ask(method, params)
  local _, response = next(assert(vim.lsp.buf_request_sync(0, method, params, patience)))
  return assert(response.result, method)
end

local function session()
  local id = vim.lsp.start_client({ cmd = { vim.env.BANTAM, "lsp" }, root_dir = vim.fn.getcwd() })
  vim.lsp.buf_attach_client(0, id)
  await_diagnostics({ "𝔹 `𝔹` is not in scope" })

  vim.cmd("3s/𝔹/{! n !}/")
  await_diagnostics({ "{! n !} goal: ℕ" })

  vim.fn.cursor(3, 1)
  vim.fn.search("suc")
  local here = vim.lsp.util.make_position_params(0, "utf-16")
  assert(ask("textDocument/hover", here).contents.value:find("suc : ℕ → ℕ", 1, true), "hover")
  assert(vim.endswith(ask("textDocument/definition", here)[1].uri, "/Nat.agda"), "definition")

  vim.fn.search("{!")
  local params = vim.lsp.util.make_range_params(0, "utf-16")
  params.context = { diagnostics = {} }
  for _, action in ipairs(ask("textDocument/codeAction", params)) do
    if action.title == "Case split on n" then
      vim.lsp.util.apply_workspace_edit(action.edit, "utf-16")
    end
  end
  await_diagnostics({ "? goal: ℕ", "? goal: ℕ" })
  vim.cmd("write")

  vim.lsp.stop_client(id)
  await("the server to end", function() return vim.lsp.get_client_by_id(id) == nil end)
end

local succeeded, failure = pcall(session)
if not succeeded then
  io.stderr:write(tostring(failure), "\n", vim.inspect(diagnostics()), "\n")
end
vim.cmd(succeeded and "qall!" or "cquit")
