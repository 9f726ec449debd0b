-- The formats of `read` that are not patterns.
local use = ...
local internal, patterns, readers = use("natives").internal, use("natives/read_patterns"), use("natives/readers")

local concat, find, sub = table.concat, string.find, string.sub
local classes, take, take_run = patterns.classes, patterns.take, patterns.take_run
local begin, finish, pass_over, take_held = readers.begin, readers.finish, readers.pass_over, readers.take_held
local current_input, read_input, read = io.input, use("natives/files").read_input, io.stdin.read
local short_decimal, signed = internal.short_decimal, internal.signed

local formats = {}

---@type Scanner
local function line(reader, file)
  local held = take_held(reader)
  if held == "\n" then return "" end
  local rest = read(file, "*l")
  if held ~= "" then return held .. (rest or "") end
  if rest then pass_over(reader, #rest + 1) end
  return rest
end

---@type Scanner
local function all(reader, file)
  local text = take_held(reader) .. (read(file, "*a") or "")
  pass_over(reader, #text)
  return text
end

formats.line, formats.all = { scan = line, stock = "*l" }, { scan = all }

-- Lua 5.4 makes room for a whole count before it reads.
local MAX_PIECE = 65536

---@param count number Negative for no limit.
---@return Format
function formats.bytes(count)
  count = count < 0 and math.huge or count
  local stock = count > 0 and count <= MAX_PIECE and count or nil
  local function scan(reader, file)
    if count == 0 then return "" end
    local text = take_held(reader)
    if stock and text == "" then
      text = read(file, count) or ""
    else
      local pieces, missing = { text }, count - #text
      while missing > 0 do
        local piece = read(file, math.min(missing, MAX_PIECE))
        if not piece then break end
        pieces[#pieces + 1], missing = piece, missing - #piece
      end
      text = concat(pieces)
    end
    pass_over(reader, #text)
    return text ~= "" and text or nil
  end
  return { scan = scan, stock = stock }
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
local DECIMAL = "^[ \t-\r]*(%-?[0-9]+%.?[0-9]*)()[^%w.]"

local DIGITS, SKIPPED, CONTINUATIONS = {}, { [""] = true }, classes["[%w.]"].has
for digit = 0, 9 do DIGITS[tostring(digit)] = digit end
for space in next, classes["%s"].has do SKIPPED[space] = true end

local IS_SINGLE_PRECISION = use("dialect").single_precision

-- Up to here, a double holds both the digits and their power of ten, so one division rounds as C does.
local MAX_DIGITS, POWERS = 15, { [0] = 1 }
for exponent = 1, MAX_DIGITS do POWERS[exponent] = 10 * POWERS[exponent - 1] end

---Reads a `DECIMAL` from a stream. If the numeral is of another kind, it leaves what it has read in the reader.
---@type Scanner
local function streamed_decimal(reader, file)
  local next_bytes = file == current_input() and read_input or function(count) return read(file, count) end
  local byte = reader.at == 1 and reader.text or sub(reader.text, reader.at)
  while SKIPPED[byte] do byte = next_bytes(1) end
  local sign, value, count, point = "", 0, MAX_DIGITS, nil
  if byte == "-" then sign, byte = byte, next_bytes(1) end
  for before = 0, MAX_DIGITS - 1 do
    local digit = DIGITS[byte]
    if not digit then
      if byte == "." and not point then
        point, byte = before, next_bytes(1)
        digit = DIGITS[byte]
      end
      if not digit then
        count = before
        break
      end
    end
    value = value * 10 + digit
    byte = next_bytes(1)
  end
  reader.text, reader.at = byte or "", 1
  if count > 0 and not CONTINUATIONS[byte] then
    if point then value = value / POWERS[count - point] end
    if sign == "" and not IS_SINGLE_PRECISION and (not point or value % 1 ~= 0) then return value end
    return signed(sign, value * 1.0)
  end
  local digits = count > 0 and string.format("%0" .. count .. ".0f", value) or ""
  if point then digits = sub(digits, 1, point) .. "." .. sub(digits, point + 1) end
  reader.text, reader.has_ended = sign .. digits .. reader.text, not byte
end

---@type Scanner
local function any_number(reader, file)
  take_run(reader, file, classes["%s"], true)
  local sign = take(reader, file, classes["[+-]"])
  local text = numeral(reader, file)
  return text and internal.c_number(sign, text) or nil
end

---@type Scanner
local function number(reader, file)
  -- A stream that holds its bytes has no position to keep.
  if reader.is_watched then return streamed_decimal(reader, file) or any_number(reader, file) end
  begin(reader, file)
  local value = not reader.is_regular and streamed_decimal(reader, file) or any_number(reader, file)
  finish(reader, file)
  return value
end

formats.number = { scan = number, shortcut = DECIMAL, convert = short_decimal }

return formats
