-- Lua 5's `io` and the handles' methods: the natives, and `lines`, which makes a closure.
local use = ...
local check, library, links, natives = use("library/check"), use("library"), use("links"), use("natives")

local select, pack, unpack = select, table.pack, table.unpack
local io, methods, modern = natives.io, natives.file, natives.modern
local close, current_input, is_open, read = methods.close, io.input, natives.internal.is_open, modern.read

local MAX_FORMATS = 250

local metatable = use("settings").handle_metatable
metatable.__index = methods
metatable.__gc, metatable.__close = natives.finalizers.abandon, natives.finalizers.abandon

function metatable.__tostring(file)
  return is_open(file) == 1 and string.format("file (%p)", file) or "file (closed)"
end

io.stdin, io.stdout, io.stderr = natives.internal.standard_files()
links.stdin, links.stdout = io.stdin, io.stdout
library._STDIN, library._STDOUT, library._STDERR = io.stdin, io.stdout, io.stderr
library._INPUT, library._OUTPUT = io.stdin, io.stdout

io.openx = io.open

local function iterator(file, closes_at_end, ...)
  modern.check_open(file)
  local formats = pack(...)
  if formats.n > MAX_FORMATS then check.modern_error("too many arguments", MAX_FORMATS + 2) end

  local function finish(first, ...)
    if first ~= nil then return first, ... end
    if ... then check.modern_error((...)) end
    if closes_at_end then close(file) end
  end

  local function step()
    if is_open(file) == 0 then check.modern_error("file is already closed") end
    return finish(read(file, unpack(formats, 1, formats.n)))
  end

  use("errors/frames").library[step] = true
  return step
end

function methods.lines(...)
  return (iterator(..., false, select(2, ...)))
end

-- With a name, it also returns the file, for Lua 5.4's `for` to close.
function io.lines(name, ...)
  if name == nil then return (iterator(current_input(), false, ...)) end
  local file = modern.open_to_read(name)
  return iterator(file, true, ...), nil, nil, file
end

return io
