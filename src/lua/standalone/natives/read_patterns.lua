-- Read patterns. They never backtrack, and what they have matched stays consumed.
local use = ...
local cache, classes, dialect = use("natives/cache"), use("natives/classes"), use("dialect")
local links, readers = use("links"), use("natives/readers")

local char, concat, find, match, sub = string.char, table.concat, string.find, string.match, string.sub
local begin, fill, finish, read = readers.begin, readers.fill, readers.finish, io.stdin.read

---@class Class
---@field has table<string, boolean> Whether each byte is in it.
---@field run string A pattern of Lua 5 that captures the position after a run of it.
---@field stop? string The only byte that it lacks, if there is just one.

---@alias Scanner fun(reader: Reader, file: file*): string|number|nil

---@class Format
---@field scan Scanner Reads it in any case.
---@field shortcut? string A pattern of Lua 5 that captures the result and the position after it. A match counts
---only if it ends before the piece does, since it might go on in the next.
---@field convert? fun(text: string): number? Makes the result of that capture, unless that needs `scan`.
---@field stock? string|integer The same format for Lua 5's `read`.

local patterns = {}

---@type table<string, Class>
patterns.classes = cache(function(text)
  local class, lacking = { has = {}, run = "^" .. text .. "*()" }, {}
  for code = 0, 255 do
    if find(char(code), "^" .. text) then class.has[char(code)] = true else lacking[#lacking + 1] = char(code) end
  end
  class.stop = #lacking == 1 and lacking[1] or nil
  return class
end)

---Takes the next byte if it is in `class`.
---@param reader Reader
---@param file file*
---@param class Class
---@return string?
function patterns.take(reader, file, class)
  if reader.at > #reader.text and not fill(reader, file) then return nil end
  local byte = sub(reader.text, reader.at, reader.at)
  if not class.has[byte] then return nil end
  reader.at = reader.at + 1
  return byte
end

---Adds the rest of a run to `pieces`, from a stream that has to be read byte by byte.
local function take_bytes(reader, file, has, pieces)
  local count, byte = #pieces, read(file, 1)
  while has[byte] do
    count = count + 1
    pieces[count], byte = byte, read(file, 1)
  end
  reader.text, reader.at, reader.has_ended = byte or "", 1, not byte
end

---Takes all the bytes of `class` that come next. If it `is_skip`, only some of them are returned.
---@param reader Reader
---@param file file*
---@param class Class
---@param is_skip? boolean
---@return string
function patterns.take_run(reader, file, class, is_skip)
  local pieces
  repeat
    local text, at = reader.text, reader.at
    local after = class.stop and (find(text, class.stop, at, true) or #text + 1) or match(text, class.run, at)
    reader.at = after
    if after <= #text and not pieces then return sub(text, at, after - 1) end
    pieces = pieces or {}
    if after > at then pieces[is_skip and 1 or #pieces + 1] = sub(text, at, after - 1) end
    if after <= #text or reader.has_ended then break end
    if not reader.is_regular then
      take_bytes(reader, file, class.has, pieces)
      break
    end
  until not fill(reader, file)
  return concat(pieces)
end

local take, take_run = patterns.take, patterns.take_run

-- Lua 5 calls the C library for each byte that it tests against a class, and not for a range.
local QUICKER = { ["%s"] = "[ \t-\r]", ["%S"] = "[^ \t-\r]", ["%d"] = "[0-9]" }

local BRACES = { ["{"] = 1, ["}"] = -1 }

---A list of items, and the mistake that follows them.
---@param source string
---@param repeats string The marks that can follow a class.
local function parse(source, repeats)
  local items, position, open_skips = {}, 1, 0
  while position <= #source do
    local brace = BRACES[sub(source, position, position)]
    if brace then
      open_skips, position = dialect.nested_skips and open_skips + brace or math.max(brace, 0), position + 1
      if open_skips < 0 then return items, "unbalanced braces in read pattern" end
    else
      local text, mark, rest = classes.item(source, position, repeats)
      if not text then return items, mark end
      items[#items + 1], position = {
        text = (QUICKER[text] or text) .. mark, class = patterns.classes[text], is_skip = open_skips > 0,
        is_run = mark == "*" or mark == "+", is_required = mark == "" or mark == "+",
      }, rest
    end
  end
  return items
end

---Whether an item after the one at `index` could take a byte that it gave up.
local function can_backtrack(items, index)
  local item = items[index]
  if item.is_required and not item.is_run then return false end
  local overlaps = false
  for later = index + 1, #items do
    for byte in next, item.class.has do overlaps = overlaps or items[later].class.has[byte] end
    if items[later].is_required then return overlaps end
  end
  return false
end

---A pattern of Lua 5 that matches the same, and captures the result and the position after the match.
---There is none if it could backtrack, or if the result is not in one piece.
local function translate(items)
  local text, is_open, captures = "^", false, 0
  for index, item in ipairs(items) do
    if can_backtrack(items, index) then return nil end
    if is_open == item.is_skip then
      text, is_open, captures = text .. (is_open and ")" or "("), not is_open, captures + (is_open and 0 or 1)
    end
    text = text .. item.text
  end
  -- Lua 5 limits the depth of a match.
  return captures == 1 and #items <= 64 and text .. (is_open and ")()" or "()") or nil
end

---Returns the text, and whether all the items matched.
---@param reader Reader
---@param file file*
local function take_items(reader, file, items)
  local text = ""
  for _, item in ipairs(items) do
    local taken = (item.is_run and take_run or take)(reader, file, item.class, item.is_skip) or ""
    if taken == "" and item.is_required then return text, false end
    if not item.is_skip then text = text .. taken end
  end
  return text, true
end

---@param source string
---@param repeats string
---@return Format
function patterns.compile(source, repeats)
  local items, mistake = parse(source, repeats)
  local function scan(reader, file)
    begin(reader, file)
    local text, is_whole = take_items(reader, file, items)
    finish(reader, file)
    if is_whole and mistake then links.raise("legacy", mistake) end
    return (is_whole or dialect.partial_reads and text ~= "") and text or nil
  end
  return { scan = scan, shortcut = not mistake and translate(items) or nil }
end

return patterns
