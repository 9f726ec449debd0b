-- `read`, with its formats and patterns.
--
-- Lua 5 cannot put a byte back. So the one byte of look-ahead is given back with a seek, which
-- keeps `io.read` in step; a pipe's is kept for the next `read`.
local use = ...
local check, classes = use("library/check"), use("natives/classes")
local dialect, files = use("dialect"), use("natives/files")
local internal, library, links, numbers = use("natives").internal, use("library"), use("links"), use("language/numbers")

local concat, find, sub = table.concat, string.find, string.sub
local read, seek = io.stdin.read, io.stdin.seek

-- The file that is being read, and its next byte: nil if that is not known, and false at the end.
local input, ahead

-- For a class of Lua 5, whether each byte is in it.
local members = classes.cache(function(class)
  return classes.cache(function(byte) return byte and find(byte, "^" .. class) ~= nil end)
end)

local function take(class)
  if ahead == nil then ahead = read(input, 1) or false end
  local byte = class[ahead] and ahead
  if byte then ahead = nil end
  return byte
end

local function take_all(class)
  local run, count = {}, 0
  while true do
    local byte = take(class)
    if not byte then return concat(run) end
    count = count + 1
    run[count] = byte
  end
end

local function take_ahead()
  local byte = ahead or ""
  ahead = nil
  return byte
end

-- Each format returns its value, or nil.

local function line()
  local start = take_ahead()
  if start == "\n" then return "" end
  local rest = read(input, "*l")
  return (rest or start ~= "") and start .. (rest or "") or nil
end

local function word()
  take_all(members["%s"])
  local text = take_all(members["%S"])
  return text ~= "" and text or nil
end

local function all()
  return take_ahead() .. (read(input, "*a") or "")
end

-- In pieces, because Lua 5.4 would make room for the whole count first.
local function bytes(count)
  if count == 0 then return "" end
  local pieces = { take_ahead() }
  local missing = (count < 0 and math.huge or count) - #pieces[1]
  while missing > 0 do
    local piece = read(input, math.min(missing, 65536))
    if not piece then break end
    pieces[#pieces + 1], missing = piece, missing - #piece
  end
  return (pieces[1] ~= "" or pieces[2]) and concat(pieces) or nil
end

-- `scanf` consumes even the letter that spoils the word.
local function spells(letters)
  for letter in string.gmatch(letters, ".") do
    if string.lower(take(members["."]) or "") ~= letter then return false end
  end
  return true
end

local function numeral()
  if take(members["[nN]"]) then return spells("an") and "nan" end
  if take(members["[iI]"]) then return spells("nf") and (not take(members["[iI]"]) or spells("nity")) and "inf" end
  local prefix = take(members["0"]) and (take(members["[xX]"]) and "0x" or "0") or ""
  local digit = members[prefix == "0x" and "%x" or "%d"]
  local text = take_all(digit) .. (take(members["%."]) and "." .. take_all(digit) or "")
  if prefix ~= "0" and not find(text, "%x") then return prefix == "0x" and text == "." and "0" end
  local letter = take(members[prefix == "0x" and "[pP]" or "[eE]"])
  local exponent = letter and (take(members["[+-]"]) or "") .. take_all(members["%d"]) or ""
  return prefix .. text .. (find(exponent, "%d") and letter .. exponent or "")
end

local function number()
  take_all(members["%s"])
  local sign = take(members["[+-]"])
  local text = numeral()
  return text and internal.c_number(sign, text) or nil
end

local REPEATS = dialect.plus and "?*+" or "?*"

-- A list of items, and the `mistake` that follows them.
local patterns = classes.cache(function(source)
  source = use("errors/wording").c_string(source)
  local items, position, open_skips = {}, 1, 0
  while position <= #source and not items.mistake do
    local brace = ({ ["{"] = 1, ["}"] = -1 })[sub(source, position, position)]
    if brace then
      open_skips, position = dialect.nested_skips and open_skips + brace or math.max(brace, 0), position + 1
      items.mistake = open_skips < 0 and "unbalanced braces in read pattern" or nil
    else
      local class, mark, rest = classes.item(source, position, REPEATS)
      if not class then
        items.mistake = mark
      else
        items[#items + 1], position = { class = members[class], mark = mark, is_skip = open_skips > 0 }, rest
      end
    end
  end
  return items
end)

-- Nothing backtracks, and what was matched stays consumed.
local function pattern(items)
  local text = ""
  for _, item in ipairs(items) do
    local mark = item.mark
    local taken = (mark == "*" or mark == "+") and take_all(item.class) or take(item.class) or ""
    if taken == "" and (mark == "" or mark == "+") then return dialect.partial_reads and text ~= "" and text or nil end
    if not item.is_skip then text = text .. taken end
  end
  return text, items.mistake
end

local NAMED = { ["*l"] = line, ["*w"] = word, ["*n"] = number, ["*a"] = all }

-- The function that reads the format at `position`, and its argument.
local function format_at(position, ...)
  if select("#", ...) < position then return line end
  local text = check.string(position, ...)
  if dialect.formats == "prefixes" then
    if find(text, "^%*") then return NAMED[sub(text, 1, 2)] or check.bad_argument(position, "invalid format") end
    if numbers.from(text) then return bytes, check.long(position, ...) end
  end
  if dialect.formats == "names" and NAMED[text] then return NAMED[text] end
  return pattern, patterns[text]
end

local can_seek = setmetatable({}, { __mode = "k" })

local function read_one(file, format, argument)
  input, ahead = file, files.unread[file]
  local value, mistake = format(argument)
  if ahead and can_seek[file] == nil then can_seek[file] = seek(file) ~= nil end
  if ahead and can_seek[file] and seek(file, "cur", -1) then ahead = nil end
  files.unread[file], input = ahead or nil, nil
  if mistake then links.raise("legacy", mistake) end
  return value
end

-- There is a result for each format, up to the first that fails.
function library.read(...)
  local file, first = files.given_or_current(files.INPUT, ...)
  local results = {}
  for position = first, dialect.formats == "one pattern" and first or math.max(select("#", ...), first) do
    local value = read_one(file, format_at(position, ...))
    if value == nil then break end
    results[#results + 1] = value
  end
  return table.unpack(results)
end
