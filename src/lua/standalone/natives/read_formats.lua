-- The formats of `read` that are not patterns. Each is a `Scanner`: it returns its value, or nil.
local use = ...
local internal, patterns, readers = use("natives").internal, use("natives/read_patterns"), use("natives/readers")

local byte, concat, find, match, sub = string.byte, table.concat, string.find, string.match, string.sub
local classes, take, take_run = patterns.classes, patterns.take, patterns.take_run
local fill, take_rest, read, short_decimal = readers.fill, readers.take_rest, io.stdin.read, internal.short_decimal

local LINE_END = byte("\n")

local formats = {}

---@type Scanner
function formats.line(reader, file)
  local text, at = reader.text, reader.at
  if at > #text then return (read(file, "*l")) end
  local stop = find(text, "\n", at, true)
  if not stop then return take_rest(reader) .. (read(file, "*l") or "") end
  reader.at = stop + 1
  return sub(text, at, stop - 1)
end

---@type Scanner
function formats.all(reader, file)
  return take_rest(reader) .. (read(file, "*a") or "")
end

-- Lua 5.4 makes room for a whole count before it reads.
local MAX_PIECE = 65536

-- A count up to this is worth reading ahead for.
local SMALL_COUNT = 64

---@param count number Negative for no limit.
---@return Scanner
function formats.bytes(count)
  count = count < 0 and math.huge or count
  return function(reader, file)
    local text, at = reader.text, reader.at
    if at > #text and count > 0 and count <= SMALL_COUNT then
      if reader.is_regular == false or reader.is_shared then return (read(file, count)) end
      reader.has_ended = false
      if not fill(reader, file) then return nil end
      text, at = reader.text, 1
    end
    local after = at + count
    if after <= #text + 1 then
      reader.at = after
      return sub(text, at, after - 1)
    end
    local pieces = { take_rest(reader) }
    local missing = count - #pieces[1]
    while missing > 0 do
      local piece = read(file, math.min(missing, MAX_PIECE))
      if not piece then break end
      pieces[#pieces + 1], missing = piece, missing - #piece
    end
    return (pieces[1] ~= "" or pieces[2]) and concat(pieces) or nil
  end
end

---What `scanf` takes for a number, after the sign.
---@param reader Reader
---@param file file*
---@return string|false
local function numeral(reader, file)
  local function one(class) return take(reader, file, classes[class]) end
  local function run(class) return take_run(reader, file, classes[class]) end
  -- It consumes even the letter that spoils the word.
  local function spells(letters)
    for letter in string.gmatch(letters, ".") do
      if string.lower(one(".") or "") ~= letter then return false end
    end
    return true
  end
  if one("[nN]") then return spells("an") and "nan" end
  if one("[iI]") then return spells("nf") and (not one("[iI]") or spells("nity")) and "inf" end
  local prefix = one("0") and (one("[xX]") and "0x" or "0") or ""
  local digit = prefix == "0x" and "%x" or "%d"
  local text = run(digit) .. (one("%.") and "." .. run(digit) or "")
  if prefix ~= "0" and not find(text, "%x") then return prefix == "0x" and text == "." and "0" end
  local letter = one(prefix == "0x" and "[pP]" or "[eE]")
  local exponent = letter and (one("[+-]") or "") .. run("%d") or ""
  return prefix .. text .. (find(exponent, "%d") and letter .. exponent or "")
end

-- Digits with perhaps a point, and then a byte that shows that they have ended.
local DECIMAL = "^%s*(%-?%d+%.?%d*)()[^%w.]"

---@type Scanner
function formats.number(reader, file)
  local text, after = match(reader.text, DECIMAL, reader.at)
  if not text then
    reader.has_ended = false
    if reader.at == #reader.text and byte(reader.text, -1) == LINE_END and fill(reader, file) then
      text, after = match(reader.text, DECIMAL, 1)
    end
  end
  local value = text and short_decimal(text)
  if value then
    reader.at = after
    return value
  end
  take_run(reader, file, classes["%s"], true)
  local sign = take(reader, file, classes["[+-]"])
  text = numeral(reader, file)
  return text and internal.c_number(sign, text) or nil
end

return formats
