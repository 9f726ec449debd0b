-- `read`: finds the format for each of its arguments, and runs it on the file's reader.
local use = ...
local cache, check, dialect = use("natives/cache"), use("library/check"), use("dialect")
local files, formats, patterns = use("natives/files"), use("natives/read_formats"), use("natives/read_patterns")
local library, numbers, readers = use("library"), use("language/numbers"), use("natives/readers")
local c_string = use("errors/wording").c_string

-- It has to find Lua 5's `io` before a script can assign that name.
use("natives/lua5_reads")

local select, match, unpack = select, string.match, table.unpack
local current_input, file_type, read_input, seek = io.input, io.type, files.read_input, io.stdin.seek
local INPUT, LINE, reader_of = files.INPUT, formats.line, readers.of

local REPEATS, IS_ONE_PATTERN = dialect.plus and "?*+" or "?*", dialect.formats == "one pattern"
local NAMED = { ["*l"] = LINE, ["*n"] = formats.number, ["*a"] = formats.all }

---The format for an argument, or nil if it is not valid.
---@type table<any, Format?>
local format_of = cache(function(argument)
  local text = argument == argument and numbers.text(argument)
  if not text then return nil end
  local name = dialect.formats == "names" and text or dialect.formats == "prefixes" and match(text, "^%*.?")
  if name == "*w" then return patterns.compile("{%s*}%S+", "*+") end
  if NAMED[name] then return NAMED[name] end
  if dialect.formats == "prefixes" then
    if name then return nil end
    local count = numbers.from(argument)
    if count then return formats.bytes(numbers.to_long(count)) end
  end
  return text == "." and formats.bytes(1) or patterns.compile(c_string(text), REPEATS)
end)

---The format for an argument that `format_of` has none for: NaN, or else a mistake.
---@param position integer
---@return Format
local function odd_format(position, ...)
  return format_of[check.string(position, ...)] or check.bad_argument(position, "invalid format")
end

---Replaces arguments with their results, if the shortcuts of all match in the last piece. One seek then both
---takes the bytes and shows that nobody else has moved the file.
---@param reader Reader
---@param file file*
---@return boolean? is_done If not, these `values` are spoilt.
local function read_from_piece(reader, file, values, first, last)
  local piece, after = reader.text, reader.at
  for index = first, last do
    local format = format_of[values[index]]
    local shortcut = format and format.shortcut
    if not shortcut then return end
    local value
    value, after = match(piece, shortcut, after)
    if value and format.convert then value = format.convert(value) end
    if not value then return end
    values[index] = value
  end
  if after > #piece then return end
  local position = seek(file, nil, after - reader.at)
  if position ~= reader.start + after - 1 then return readers.retreat(reader, file, position, after - reader.at) end
  reader.at = after
  return true
end

---`read` with any arguments. There is a result for each format, up to the first that fails.
local function read_all(...)
  local count, values = select("#", ...), { ... }
  local file, first = files.given_or_current(INPUT, values[1])
  local reader, last = reader_of[file], (count < first or IS_ONE_PATTERN) and first or count
  if last > first and reader.start then
    if read_from_piece(reader, file, values, first, last) then return unpack(values, first, last) end
    values = { ... }
  end
  for position = first, last do
    local format = position > count and LINE or format_of[values[position]] or odd_format(position, ...)
    if not (format.shortcut and reader.start and read_from_piece(reader, file, values, position, position)) then
      values[position] = format.scan(reader, file)
      if not values[position] then return unpack(values, first, position - 1) end
    end
  end
  return unpack(values, first, last)
end

-- Keeps `read` on the stack, for an error to name it.
local function pass(...) return ... end

-- One format is read here as in `read_from_piece`, since a further call would add a tenth to its time.
function library.read(...)
  local count, argument, second = select("#", ...), ...
  local file = count < 2 and current_input()
  if file ~= INPUT.checked then
    if count ~= 2 or not dialect.handle_arguments or file_type(argument) ~= "file" then return pass(read_all(...)) end
    file, argument = argument, second
  end
  local reader, format = reader_of[file], count == 0 and LINE or format_of[argument]
  if not format then return pass(read_all(...)) end
  local piece, at, shortcut = reader.text, reader.at, format.shortcut
  if shortcut then
    local start = reader.start
    if start then
      local value, after = match(piece, shortcut, at)
      if value and format.convert then value = format.convert(value) end
      if value and after <= #piece then
        local position = seek(file, nil, after - at)
        if position == start + after - 1 then
          reader.at = after
          return value
        end
        readers.retreat(reader, file, position, after - at)
      end
    end
  elseif at > #piece and count < 2 and format.stock then
    local value = read_input(format.stock)
    if value then return value end
    return
  end
  local value = format.scan(reader, file)
  if value then return value end
end
