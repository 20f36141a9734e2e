-- Edits the example site with Neovim's own commands. Exits with 1 at the first step that fails.

local function await(what, condition)
  assert(vim.wait(20000, condition, 10), 'Neovim: no ' .. what)
  io.stdout:write('Neovim: ', what, '\n')
end

local function text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), '\n')
end

local function holds(haystack, needle)
  return haystack:find(needle, 1, true) ~= nil
end

local function go_to(pattern)
  vim.cmd('normal! gg')
  assert(vim.fn.search(pattern) > 0, 'the file has no ' .. pattern)
end

-- Types `before` and `after` on a new line, and between them completes with omnifunc and takes `word`.
local function complete(before, after, word, expected)
  go_to('<p>We grow')
  local row = vim.fn.line('.')
  vim.fn.append(row, before .. after)
  local offered
  local show = vim.fn.complete
  vim.fn.complete = function(column, items) offered = { column = column, items = items } end
  -- A script cannot wait in Insert mode, so omnifunc is told that it is there.
  local mode = vim.fn.mode
  vim.fn.mode = function() return 'i' end
  vim.o.virtualedit = 'onemore'
  vim.api.nvim_win_set_cursor(0, { row + 1, #before })
  vim.lsp.omnifunc(1, '')
  await('completion of ' .. before, function() return offered end)
  vim.fn.complete, vim.fn.mode = show, mode

  local lines = {}
  for _, item in ipairs(offered.items) do
    lines[item.abbr] = before:sub(1, offered.column - 1) .. item.word .. after
  end
  assert(lines[word] == expected, ('%s gives %s'):format(word, vim.inspect(lines[word] or lines)))
  vim.api.nvim_buf_set_lines(0, row, row + 1, false, {})
end

local function steps()
  vim.cmd('edit index.hei')
  local page = vim.api.nvim_get_current_buf()
  await('connection', function() return next(vim.lsp.buf_get_clients(page)) ~= nil end)

  go_to('<p>We grow')
  vim.cmd('normal o<p>Größe 😀 <? potss></p>')
  await('diagnostic under the typed mistake', function()
    local found = vim.diagnostic.get(page)
    return #found == 1 and found[1].code == 'undeclared-variable'
      and vim.api.nvim_get_current_line():sub(found[1].col + 1, found[1].end_col) == 'potss'
  end)

  go_to('potss')
  vim.ui.select = function(items, _, choose) choose(items[1]) end
  vim.lsp.buf.code_action()
  await('quick fix', function() return holds(text(page), '😀 <? pots></p>') and #vim.diagnostic.get(page) == 0 end)

  complete('<tab', '', 'table', '<table')
  complete('<td col', '>', 'colspan', '<td colspan>')
  complete('<div>😀</', '', '/div', '<div>😀</div>')
  complete('<a href="plants/pl', '">', 'plant.hei', '<a href="plants/plant.hei">')
  complete('<? ', '', 'pots', '<? pots')
  complete('<pri', 'Each pot', 'price', '<priceEach pot')
  complete('<panel "x" to', '>', 'tone', '<panel "x" tone=>')

  go_to([[<\zspanel]])
  vim.lsp.buf.hover()
  await('hover', function()
    local window = vim.b[page].lsp_floating_preview
    return window and holds(text(vim.api.nvim_win_get_buf(window)), 'A box with a heading')
  end)

  local url
  vim.notify = function(message) url = message end
  vim.ui.open = nil
  vim.cmd('HeitmlPreview')
  await('preview address', function() return url and url:match('^http://127%.0%.0%.1:%d+/index%.hei$') end)

  vim.lsp.buf.definition()
  await('jump into the included file', function()
    return holds(vim.api.nvim_buf_get_name(0), 'lib/layout.hei') and vim.fn.expand('<cword>') == 'panel'
  end)

  vim.lsp.buf.rename('box')
  await('rename across files', function() return holds(text(page), '</box>') and not holds(text(page), '<panel') end)

  local library = text(0)
  go_to('<defenv box')
  vim.cmd('normal A<let   tone=tone+"">')
  local format = vim.lsp.buf.format or vim.lsp.buf.formatting_sync
  format()
  await('formatting', function() return holds(text(0), '<let tone = tone + "">') and #text(0) < #library + 30 end)

  vim.cmd('%substitute/<defenv box heading/& width/')
  await("diagnostics in the page after the library's edit", function()
    local found = vim.diagnostic.get(page)
    return #found > 0 and found[1].code == 'bad-argument'
  end)

  vim.fn.writefile({ '<? nothing>' }, 'unopened.hei')
  await('diagnostic in a file that was never opened', function()
    local buffer = vim.fn.bufnr('unopened.hei')
    return buffer > 0 and #vim.diagnostic.get(buffer) == 1
  end)

  local client = next(vim.lsp.buf_get_clients(page))
  vim.cmd('hide enew')
  vim.api.nvim_buf_set_lines(0, 0, -1, false, { '<include lib/layout.hei><box>' })
  vim.lsp.buf_attach_client(0, client)
  go_to([[<\zsbox]])
  vim.lsp.buf.definition()
  await('jump from an unnamed buffer', function() return holds(vim.api.nvim_buf_get_name(0), 'lib/layout.hei') end)
end

local ok, failure = pcall(steps)
if not ok then
  io.stderr:write(failure, '\n', vim.inspect(vim.diagnostic.get()), '\n')
end
vim.cmd(ok and 'qall!' or 'cquit')
