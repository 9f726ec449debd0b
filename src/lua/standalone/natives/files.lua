-- The file functions of old Lua. The current files are Lua 5's `io.input()` and `io.output()`.
local use = ...
local check, dialect, library, links = use("library/check"), use("dialect"), use("library"), use("links")
local SUCCESS, variables = use("settings").success, use("language/variables")
local joinable = use("language/numbers").joinable

local type, select, find, match, sub = type, select, string.find, string.match, string.sub
local close, flush, read = io.stdout.close, io.stdout.flush, io.stdout.read
local seek, write = io.stdout.seek, io.stdout.write

local WEAK, INVALID_ARGUMENT = { __mode = "k" }, 22

local function ignore() end

local files = {
  is_windows = sub(package.config, 1, 1) == "\\",
  -- The files that are known to be open only for reading.
  read_only = setmetatable({ [io.stdin] = true }, WEAK),
  -- What `read` has to know of. Each is called with the file.
  events = { seek = ignore, close = ignore },
}

local opened = setmetatable({ [io.stdout] = "standard", [io.stderr] = "standard", [io.stdin] = "standard" }, WEAK)

function files.is_pipe(file) return opened[file] == "pipe" end

library._STDIN, library._STDOUT, library._STDERR = io.stdin, io.stdout, io.stderr

-- `current` is `io.input` or `io.output`. Those take only open files, and old Lua's globals anything.
-- A side's `checked` is the last current file that was found to be open.
local function direction(name, current, mode)
  local side = { name = name, current = current, mode = mode, standard = mode == "r" and io.stdin or io.stdout }
  local other, hidden
  function side.get()
    if hidden == current() then return other end
    return current()
  end
  function side.set(value)
    if io.type(value) == "file" then current(value) end
    other, hidden, side.checked = value, current(), nil
  end
  variables.computed[name] = side
  return side
end

files.INPUT, files.OUTPUT = direction("_INPUT", io.input, "r"), direction("_OUTPUT", io.output, "w")

-- Reads the current input. `io.read` is faster than the method, which checks its file; but a host may have its own.
files.read_input = debug.getinfo(io.read, "S").what == "C" and io.read
  or function(format) return read(io.input(), format) end

-- Lua 5's result for an action as old Lua's, whose message names no file.
function files.result(value, message, number)
  if value then return SUCCESS end
  message = match(message, ".*: (.*)") or message
  if dialect.error_numbers then return nil, message, number end
  return nil, message
end

local function still_open(file)
  if io.type(file) ~= "file" then links.raise("legacy", "cannot access a closed file") end
  return file
end

local function current(side)
  local file = side.get()
  if not io.type(file) then links.raise("legacy", "global variable `" .. side.name .. "' is not a file handle") end
  side.checked = still_open(file)
  return file
end

-- The file that a call works on, and the position of its other arguments.
function files.given_or_current(side, first)
  if type(first) == "userdata" and dialect.handle_arguments and io.type(first) then return still_open(first), 2 end
  local file = side.current()
  return file == side.checked and file or current(side), 1
end

local function given(file)
  if not io.type(file) then check.bad_argument(1, "invalid file handle") end
  return still_open(file)
end

function files.flush_all()
  for file in next, opened do
    if file ~= io.stdin and io.type(file) == "file" then flush(file) end
  end
end

-- A value that calls `on_collect` when it is collected, which is at the end if it is kept.
local function finalizer(on_collect)
  if not newproxy then return setmetatable({}, { __gc = on_collect }) end
  local proxy = newproxy(true)
  getmetatable(proxy).__gc = on_collect
  return proxy
end

local function remember(kind, mode, file, ...)
  if not file then return files.result(nil, ...) end
  opened[file], files.read_only[file] = kind, find(mode, "^rb?$") ~= nil
  -- At the end, the newest value is collected first: this flushes before an open pipe is closed.
  if kind == "pipe" then files.sentinel = finalizer(function() flush(io.stdout) end) end
  return file
end

local function open(name, mode)
  local access = match(mode, "^[rwa]")
  if not access or find(name, "%z") then return files.result(nil, "Invalid argument", INVALID_ARGUMENT) end
  -- C takes more letters than Lua 5 does, as in "rt" and "rb+".
  mode = access .. (find(mode, "+", 1, true) and "+" or "") .. (find(mode, "b") and "b" or "")
  return remember("file", mode, io.open(name, mode))
end

-- The standard streams stay open. A pipe's status is not a failure.
local function finish(file)
  if opened[file] == "standard" then return files.result(file == io.stdin or flush(file)) end
  if opened[file] == "pipe" then flush(io.stdout) end
  files.events.close(file)
  files.INPUT.checked, files.OUTPUT.checked = nil, nil
  local is_closed, message, number = close(file)
  return files.result(is_closed or message == "exit" or message == "signal", message, number)
end

local function make_current(side, file, ...)
  if file then side.set(file) end
  return file, ...
end

-- `readfrom` and `writeto`. A name leaves the previous file open; no argument closes it.
local function redirect(side, ...)
  if select("#", ...) == 0 then
    local previous = current(side)
    side.set(side.standard)
    local results = table.pack(finish(previous))
    return results[1] and side.standard, table.unpack(results, 2, results.n)
  end
  if io.type((...)) == "file" then return make_current(side, (...)) end
  local name = check.string(1, ...)
  if sub(name, 1, 1) ~= "|" then return make_current(side, open(name, side.mode)) end
  files.flush_all()
  return make_current(side, remember("pipe", side.mode, io.popen(sub(name, 2), side.mode)))
end

local pass = use("language/support").pass

function library.readfrom(...) return pass(redirect(files.INPUT, ...)) end
function library.writeto(...) return pass(redirect(files.OUTPUT, ...)) end
function library.appendto(...) return make_current(files.OUTPUT, open(check.string(1, ...), "a")) end
function library.closefile(file) return finish(given(file)) end

function library.openfile(...)
  local mode = check.string(2, ...)
  return open(check.string(1, ...), mode)
end

-- With no argument, flushes every file.
function library.flush(...)
  local file = select("#", ...) > 0 and given(...) or io.stdout
  local is_done, message, number = flush(file)
  if select("#", ...) == 0 then files.flush_all() end
  return files.result(is_done, message, number)
end

function library.seek(...)
  local file, origin = given(...), check.optional(check.string, "cur", 2, ...)
  if origin ~= "set" and origin ~= "cur" and origin ~= "end" then check.bad_argument(2, "invalid mode") end
  local offset = check.optional(check.long, 0, 3, ...)
  files.events.seek(file)
  local position, message, number = seek(file, origin, offset)
  if not position then return files.result(nil, message, number) end
  return position
end

local OUTPUT, current_output = files.OUTPUT, io.output

-- Up to four values for the current output are written in one call.
function library.write(...)
  local file, count, a, b, c, d = current_output(), select("#", ...), ...
  if file == OUTPUT.checked and count <= 4 then
    if type(a) ~= "string" then a = joinable(a) end
    if count > 1 and type(b) ~= "string" then b = joinable(b) end
    if count > 2 and type(c) ~= "string" then c = joinable(c) end
    if count > 3 and type(d) ~= "string" then d = joinable(d) end
    local is_done, message, number
    if count == 1 and a then
      is_done, message, number = write(file, a)
    elseif count == 2 and a and b then
      is_done, message, number = write(file, a, b)
    elseif count == 3 and a and b and c then
      is_done, message, number = write(file, a, b, c)
    elseif a and b and c and d then
      is_done, message, number = write(file, a, b, c, d)
    end
    if is_done then return SUCCESS end
    if message then return files.result(nil, message, number) end
  end
  local first
  file, first = files.given_or_current(OUTPUT, (...))
  local values, is_done, message, number = { ... }, true, nil, nil
  for position = first, count do
    local text = joinable(values[position]) or check.string(position, ...)
    if is_done then is_done, message, number = write(file, text) end
  end
  return files.result(is_done, message, number)
end

return files
