-- Sets up `grammar lsp` in Neovim 0.7 or later. Put it in ~/.config/nvim/plugin/.

for _, name in ipairs({ "grammar", "bnf", "ebnf" }) do
  vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, { pattern = "*." .. name, command = "setlocal filetype=" .. name })
end

local client
vim.api.nvim_create_autocmd("FileType", {
  pattern = { "grammar", "yacc", "bnf", "ebnf", "rust" },
  callback = function(event)
    local config = { name = "grammar", cmd = { "grammar", "lsp" }, root_dir = vim.fn.getcwd() }
    if vim.lsp.start then
      vim.lsp.start(config)
    else
      client = client or vim.lsp.start_client(config)
      vim.lsp.buf_attach_client(event.buf, client)
    end
  end,
})
