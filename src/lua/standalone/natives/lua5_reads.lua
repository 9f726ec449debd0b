-- Keeps Lua 5's own functions in step with the readers that are ahead. While there is such a reader,
-- `io.read`, `io.lines` and a file's `read`, `lines` and `seek` are replaced by ones that see to it first.
local use = ...
local files, formats, readers = use("natives/files"), use("natives/read_formats"), use("natives/readers")

local current_input, read, seek = io.input, io.stdin.read, io.stdin.seek

local lua5_reads = {}

local watched = setmetatable({}, { __mode = "k" })

-- Each has the `holder` and `name` of a function, the `stock` one, and `ours`.
local replacements = {}

---@param file file*
local function unwatch(file)
  watched[file] = nil
  if next(watched) then return end
  for _, each in ipairs(replacements) do
    if each.holder[each.name] == each.ours then each.holder[each.name] = each.stock end
  end
  replacements = {}
end

---@type Scanner
local function whole_line(reader, file)
  local rest = readers.take_rest(reader)
  return string.sub(rest, -1) == "\n" and rest or rest .. (read(file, "*L") or "")
end

-- A pipe takes nothing back, so Lua 5's formats are read from what is left of its line.
local FORMATS = { l = formats.line, L = whole_line, a = formats.all, n = formats.number }

---`file:read`, for such a pipe.
---@param file file*
---@param format? string|integer
local function read_pipe(file, format, ...)
  local reader = readers.of[file]
  local value
  local scan = type(format) == "number" and formats.bytes(format) or FORMATS[string.match(format or "l", "^%*?(.?)")]
  if scan and reader.at <= #reader.text then value = scan(reader, file) else value = read(file, format or "l") end
  if value == nil or select("#", ...) == 0 then return value end
  return value, read_pipe(file, ...)
end

local FOR_PIPES = { read = read_pipe }

function FOR_PIPES.lines(file, ...)
  local wanted = table.pack(...)
  return function() return read_pipe(file, table.unpack(wanted, 1, wanted.n)) end
end

function FOR_PIPES.seek(file, ...)
  files.events.seek(file)
  return seek(file, ...)
end

---Hands `file` over to Lua 5 code. Returns whether its reader still has bytes that the code must get.
---@param file any
---@return boolean
local function hand_over(file)
  if not watched[file] or io.type(file) ~= "file" then return false end
  local reader = readers.of[file]
  readers.share(reader, file)
  if reader.at <= #reader.text then return true end
  unwatch(file)
  return false
end

---@param holder table
---@param name string
---@param file_of fun(...): any The file that a call works on, and the call's formats.
local function replace(holder, name, file_of)
  local stock = holder[name]
  local function ours(...)
    if hand_over((file_of(...))) and FOR_PIPES[name] then return FOR_PIPES[name](file_of(...)) end
    return stock(...)
  end
  if stock then
    holder[name], replacements[#replacements + 1] = ours, { holder = holder, name = name, stock = stock, ours = ours }
  end
end

local stock_io, methods = _G.io, use("settings").handle_metatable.__index

---@param file file*
function lua5_reads.watch(file)
  watched[file] = true
  if replacements[1] then return end
  replace(stock_io, "read", function(...) return current_input(), ... end)
  replace(stock_io, "lines", function(name, ...) return name == nil and current_input(), ... end)
  for _, name in ipairs({ "read", "lines", "seek" }) do replace(methods, name, function(...) return ... end) end
end

-- No position shows that a pipe has another reader, so it is watched from the start.
files.events.open_pipe = lua5_reads.watch

function files.events.close(file)
  readers.of[file] = nil
  unwatch(file)
end

-- The trial starts again, since reading ahead does not pay in a file that is read here and there.
function files.events.seek(file)
  local reader = readers.of[file]
  if not reader.can_seek and (not files.is_windows or files.read_only[file] == "pipe") then return end
  readers.give_back(reader, file, true)
  reader.pieces, reader.is_ahead, reader.left_at = 0, false, nil
  unwatch(file)
end

-- The next program in a shell's list goes on from where standard input is left.
lua5_reads.finalizer = files.finalizer(function() hand_over(io.stdin) end)

return lua5_reads
