-- Edits grammars in Neovim, after editors/neovim.lua has set it up. It works from version 0.7 on.

local PATIENCE_MS = 120000

local function same(actual, expected)
  assert(vim.deep_equal(actual, expected), vim.inspect(actual) .. " is not " .. vim.inspect(expected))
end

local function wait_for(what, condition)
  assert(vim.wait(PATIENCE_MS, condition, 20), what .. " never came: " .. vim.inspect(vim.diagnostic.get(0)))
end

local function wait_for_diagnostic(words)
  wait_for(words, function()
    local first = vim.diagnostic.get(0)[1]
    return first and first.message:find(words, 1, true) ~= nil
  end)
  return vim.diagnostic.get(0)[1]
end

local function wait_for_no_diagnostics()
  wait_for("silence", function() return #vim.diagnostic.get(0) == 0 end)
end

local function edit(name, lines)
  vim.fn.writefile(lines, name)
  vim.cmd("edit " .. name)
end

local function lines(buffer)
  return vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, true)
end

local function go_to(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, "c") > 0, pattern)
end

local function ask(method)
  local params = vim.lsp.util.make_position_params(0, "utf-16")
  params.context = { includeDeclaration = true }
  local _, answer = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, PATIENCE_MS)))
  return assert(answer.result, vim.inspect(answer))
end

local function column(entries, key)
  return vim.tbl_map(function(entry) return entry[key] end, entries)
end

local function steps()
  vim.o.hidden = true
  vim.ui.select = function(items, _, choose) choose(items[1], 1) end
  vim.fn.writefile({ 'token Num = r"[0-9]+";' }, "tokens.grammar")
  edit("sums.grammar", { 'include "tokens.grammar";', 'pub Sum->u32{Sum "😀" Sum=>1+1, Num=>0}' })

  wait_for_diagnostic("shift/reduce")
  go_to('Sum "')
  vim.lsp.buf.code_action()
  wait_for_no_diagnostics()
  same(lines()[2], 'left "😀";')

  go_to("Sum=>")
  assert(ask("hover").contents.value:find("pub Sum->u32\n```\n\n- FIRST: `Num`", 1, true))
  same(#ask("references"), 3)
  same(column(ask("documentSymbol"), "name"), { "Sum" })

  -- A slip after a character of two UTF-16 units, and then a syntax error.
  vim.cmd("normal! ix")
  same(wait_for_diagnostic("xSum").col, lines()[4]:find("xSum") - 1)
  vim.cmd("normal! r|")
  wait_for_diagnostic("alternatives are separated")
  go_to("Num=>")
  assert(vim.tbl_contains(column(ask("completion"), "label"), "Sum"))
  vim.lsp.buf.rename("Number")
  wait_for("the rename", function() return lines()[4]:find("Number=>") ~= nil end)
  same(lines(vim.fn.bufnr("tokens.grammar")), { 'token Number = r"[0-9]+";' })
  vim.cmd("%s/|//")
  wait_for_no_diagnostics()

  local format = vim.lsp.buf.format or vim.lsp.buf.formatting
  format({})
  wait_for("the formatting", function() return #lines() == 7 end)
  same({ unpack(lines(), 4) }, { "pub Sum -> u32 {", '    Sum "😀" Sum => 1 + 1,', "    Number => 0,", "}" })

  go_to("Number")
  vim.lsp.buf.definition()
  wait_for("the jump", function() return vim.fn.expand("%:t") == "tokens.grammar" end)
  same(vim.api.nvim_win_get_cursor(0), { 1, 6 })

  edit("a.y", { "%%", "e: e '+' e | 'n';" })
  wait_for_diagnostic("%left '+'")
  edit("a.bnf", { "S -> a", "T -> b" })
  wait_for_diagnostic("never reached")
  edit("a.rs", { "grammar! { struct G; pub S { Oops } }" })
  wait_for_diagnostic("Oops")
end

local passed, why = xpcall(steps, debug.traceback)
io.stderr:write(passed and "all steps passed\n" or why .. "\n")
vim.cmd(passed and "qall!" or "cquit")
