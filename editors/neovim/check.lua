-- Presses keys in a Neovim that is set up as docs/editors.md says, on the help desk and on the
-- crate of docs/guide.md. `.ci/editors` runs this from the root of the checkout.

local checkout = vim.fn.getcwd()
local scratch = vim.fn.tempname()
local PATIENCE_MS = 60000

local function read(path)
  return table.concat(vim.fn.readfile(path), "\n") .. "\n"
end

local function write(path, text)
  vim.fn.mkdir(vim.fs.dirname(path), "p")
  vim.fn.writefile(vim.split(text, "\n"), path, "b")
end

--- Writes the guide's files into a new crate. The sentence before a block names its file.
local function follow_guide(folder)
  write(folder .. "/Cargo.toml", '[package]\nname = "harbour"\nedition = "2024"\n')
  write(folder .. "/src/main.rs", "fn main() {}\n")
  for prose, language, block in read("docs/guide.md"):gmatch("(.-)```(%S*)\n(.-)```") do
    local file = prose:match("`([%w_/]+%.%a+)`:%s*$")
    if language == "sh" then
      for line in block:gmatch("cargo add [^\n]+") do
        local words = vim.tbl_map(function(word)
          return word == "../spacebars" and checkout or word
        end, vim.split(line, " "))
        local result = vim.system(words, { cwd = folder }):wait()
        assert(result.code == 0, result.stderr)
      end
    elseif file and language ~= "text" then
      local path = folder .. "/" .. file
      write(path, (prose:match("Add to `[^`]+`:%s*$") and read(path) or "") .. block)
    end
  end
end

local setup = scratch .. "/init.lua"
write(setup, assert(read("docs/editors.md"):match("```lua\n(.-)```")))
local editor

local function ask(code, ...)
  return vim.rpcrequest(editor, "nvim_exec_lua", code, { ... })
end

local function press(keys)
  vim.rpcrequest(editor, "nvim_input", keys)
end

--- Waits until what `code` gives in the editor contains `wanted`.
local function expect(what, code, wanted)
  local found
  local is_there = vim.wait(PATIENCE_MS, function()
    found = tostring(ask("return " .. code))
    return found:find(wanted, 1, true) ~= nil
  end, 50)
  assert(is_there, ("%s: expected %q in %q"):format(what, wanted, found))
  io.write("ok  ", what, "\n")
end

local TEXT = [[table.concat(vim.fn.getline(1, "$"), "\n") .. "\n"]]
local PLACE = [[vim.fn.expand("%:t") .. ": " .. vim.trim(vim.fn.getline("."))]]
local POPUP = [[vim.b.lsp_floating_preview
  and table.concat(vim.fn.getbufline(vim.fn.winbufnr(vim.b.lsp_floating_preview), 1, "$"), "\n")]]
local MENU = [[vim.iter(vim.fn.complete_info().items)
  :map(function(item) return " " .. item.word .. " " end):join("")]]
local MISTAKES = [[vim.iter(vim.diagnostic.get(0))
  :map(function(mistake) return mistake.message end):join("\n")]]

--- `case.tag` reads a field of a loop's item, and `case.sibling` is another field of that item.
local function drive(case)
  local command = { vim.v.progpath, "--clean", "-n", "--embed", "--headless", "-u", setup }
  editor = vim.fn.jobstart(command, { rpc = true, cwd = case.folder })
  local function step(what)
    return case.name .. ": " .. what
  end
  local function go_to_field()
    press("<Esc>:edit! " .. case.file .. "<CR>gg/\\V" .. case.tag .. "/e-2<CR>")
    expect(step("the server is attached"), "vim.bo.omnifunc", "lsp")
  end

  go_to_field()
  press("K")
  expect(step("hover"), POPUP, case.type)
  press("<C-]>")
  expect(step("definition"), PLACE, case.definition)

  go_to_field()
  press("f}f}a{{" .. case.tag:match("^{{(.-%.)") .. "<C-x><C-o>")
  expect(step("completion in an unfinished tag"), MENU, " " .. case.sibling .. " ")
  press("<C-e><Esc>uo{{#if open}}<Esc>")
  expect(step("a mistake shows while typing"), MISTAKES, "expected `{{/if}}`")

  go_to_field()
  press(":%left<CR>:%s/}}/ }}/g<CR>")
  expect(step("the text is untidy"), TEXT, "\n<li>")
  press(":lua vim.lsp.buf.format({ timeout_ms = " .. PATIENCE_MS .. " })<CR>")
  expect(step("formatting"), TEXT, read(case.folder .. "/" .. case.file))
  press(":quitall!<CR>")
  vim.fn.jobwait({ editor }, PATIENCE_MS)
end

drive({
  name = "help desk",
  folder = checkout .. "/examples/helpdesk",
  file = "templates/list.html",
  tag = "{{ticket.title}}",
  type = "title: String",
  definition = "desk.rs: pub title: String,",
  sibling = "author",
})

-- The space is there since an editor sends paths as URIs.
local harbour = scratch .. "/new harbour"
follow_guide(harbour)
drive({
  name = "guide",
  folder = harbour,
  file = "templates/home.html",
  tag = "{{ship.name}}",
  type = "name: &'static str",
  definition = "home.rs: name: &'static str,",
  sibling = "is_late",
})
