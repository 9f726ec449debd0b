-- `read`: chooses a scanner for each of its arguments, and runs it on the file's reader.
local use = ...
local cache, check, dialect = use("natives/cache"), use("library/check"), use("dialect")
local files, formats, patterns = use("natives/files"), use("natives/read_formats"), use("natives/read_patterns")
local library, numbers, readers = use("library"), use("language/numbers"), use("natives/readers")
local c_string = use("errors/wording").c_string
use("natives/lua5_reads")

local select, sub, unpack, current_input = select, string.sub, table.unpack, io.input
local INPUT, reader_of, line = files.INPUT, readers.of, formats.line

local REPEATS, IS_ONE_PATTERN = dialect.plus and "?*+" or "?*", dialect.formats == "one pattern"
local NAMED = { ["*l"] = line, ["*n"] = formats.number, ["*a"] = formats.all }

---The scanner for a format, or nil if it is not valid.
---@type table<any, Scanner?>
local scanners = cache(function(format)
  local text = format == format and numbers.text(format)
  if not text then return nil end
  local name = dialect.formats == "names" and text or dialect.formats == "prefixes" and string.match(text, "^%*.?")
  if name == "*w" then return patterns.compile("{%s*}%S+", "*+") end
  if NAMED[name] then return NAMED[name] end
  if dialect.formats == "prefixes" then
    if name then return nil end
    local count = numbers.from(format)
    if count then return formats.bytes(numbers.to_long(count)) end
  end
  return patterns.compile(c_string(text), REPEATS)
end)

---The scanner for an argument that `scanners` has none for: NaN, or else a mistake.
---@param position integer
---@return Scanner
local function odd_scanner(position, ...)
  return scanners[check.string(position, ...)] or check.bad_argument(position, "invalid format")
end

---@param reader Reader
---@param file file*
---@param scan Scanner
local function read_in_step(reader, file, scan)
  if reader.left_at then readers.check_position(reader, file) end
  local value = scan(reader, file)
  readers.settle(reader, file)
  return value
end

---`read` with any arguments. There is a result for each format, up to the first that fails.
local function read_all(...)
  local count, values = select("#", ...), { ... }
  local file, first = files.given_or_current(INPUT, values[1])
  local reader, last = reader_of[file], (count < first or IS_ONE_PATTERN) and first or count
  for position = first, last do
    local scan = position > count and line or scanners[values[position]] or odd_scanner(position, ...)
    local value
    if reader.is_ahead then value = scan(reader, file) else value = read_in_step(reader, file, scan) end
    if not value then return unpack(values, first, position - 1) end
    values[position] = value
  end
  return unpack(values, first, last)
end

-- Keeps `read` on the stack, for an error to name it.
local function pass(...) return ... end

local ONE_BYTE = { ["."] = true, [1] = dialect.formats == "prefixes" }

function library.read(...)
  local count, format = select("#", ...), ...
  local file = count < 2 and current_input()
  local reader = file == INPUT.checked and reader_of[file]
  -- A line alone leaves nothing over, so a file that is only read by lines needs no settling.
  if reader and (reader.is_ahead or count == 0 and reader.pieces == 0) then
    if ONE_BYTE[format] then
      local text, at = reader.text, reader.at
      if at <= #text then
        reader.at = at + 1
        return sub(text, at, at)
      end
    end
    local scan = count == 0 and line or scanners[format]
    if scan then
      local value = scan(reader, file)
      if value then return value end
      return
    end
  end
  return pass(read_all(...))
end
