-- Passes the byte that a reader holds on to Lua 5's own functions. While one may be held, `io.read`,
-- `io.lines` and a file's `read`, `lines` and `seek` are replaced by ones that start with it.
local use = ...
local files, formats, readers = use("natives/files"), use("natives/read_formats"), use("natives/readers")

local current_input, read, seek = io.input, io.stdin.read, io.stdin.seek

local lua5_reads = {}

local watched = setmetatable({}, { __mode = "k" })

-- Each has the `holder` and `name` of a function, the `stock` one, and `ours`.
local replacements = {}

---@param file file*
function lua5_reads.unwatch(file)
  watched[file], readers.of[file].is_watched = nil, false
  if next(watched) then return end
  for _, each in ipairs(replacements) do
    if each.holder[each.name] == each.ours then each.holder[each.name] = each.stock end
  end
  replacements = {}
end

---@type Scanner
local function whole_line(reader, file)
  local held = readers.take_held(reader)
  return held == "\n" and held or held .. (read(file, "*L") or "")
end

local FORMATS = { l = formats.line, L = { scan = whole_line }, a = formats.all, n = formats.number }

-- The methods of a file whose reader holds a byte.
local holding = {}

---@param file file*
---@param format? string|integer
function holding.read(file, format, ...)
  format = format or "*l"
  local reader = readers.of[file]
  local value
  local known = type(format) == "number" and formats.bytes(format) or FORMATS[string.match(format, "^%*?(.?)")]
  if known and reader.at <= #reader.text then value = known.scan(reader, file) else value = read(file, format) end
  if value == nil or select("#", ...) == 0 then return value end
  return value, holding.read(file, ...)
end

function holding.lines(file, ...)
  local wanted = table.pack(...)
  return function() return holding.read(file, table.unpack(wanted, 1, wanted.n)) end
end

function holding.seek(file, ...)
  files.events.seek(file)
  return seek(file, ...)
end

---@param file any
---@return boolean
local function holds_byte(file)
  if not watched[file] or io.type(file) ~= "file" then return false end
  local reader = readers.of[file]
  if reader.at <= #reader.text then return true end
  lua5_reads.unwatch(file)
  return false
end

---@param holder table
---@param name string
---@param file_of fun(...): any The file that a call works on, and the call's formats.
local function replace(holder, name, file_of)
  local stock = holder[name]
  local function ours(...)
    if holds_byte((file_of(...))) then return holding[name](file_of(...)) end
    return stock(...)
  end
  if stock then
    holder[name], replacements[#replacements + 1] = ours, { holder = holder, name = name, stock = stock, ours = ours }
  end
end

local stock_io, methods = _G.io, use("settings").handle_metatable.__index

---@param file file*
function lua5_reads.watch(file)
  watched[file], readers.of[file].is_watched = true, true
  if replacements[1] then return end
  replace(stock_io, "read", function(...) return current_input(), ... end)
  replace(stock_io, "lines", function(name, ...) return name == nil and current_input(), ... end)
  for _, name in ipairs({ "read", "lines", "seek" }) do replace(methods, name, function(...) return ... end) end
end

return lua5_reads
