-- `strfind` and the parts of `gsub`. A pattern is translated, and Lua 5's matcher does the work.
local use = ...
local check, classes, dialect, library = use("library/check"), use("natives/classes"), use("dialect"), use("library")
local internal, links, numbers = use("natives").internal, use("links"), use("language/numbers")
local cache, c_string = use("natives/cache"), use("errors/wording").c_string

local type, select = type, select
local find, gsub, match, sub = string.find, string.gsub, string.match, string.sub

local REPEATS = "?*" .. (dialect.plus and "+" or "") .. (dialect.shortest and "-" or "")
local SPECIALS = "[%^$.(%[%%" .. REPEATS .. "]"

-- Each of these takes the item at `position`, and returns its translation and the position
-- after it, or nil and a mistake.

local function open(compiled, source, position)
  if #compiled.closed == dialect.max_captures then return nil, "too many captures" end
  compiled.closed[#compiled.closed + 1], compiled.open[#compiled.open + 1] = false, #compiled.closed + 1
  compiled.is_empty[#compiled.closed] = sub(source, position + 1, position + 1) == ")" or nil
  return "(", position + 1
end

local function close(compiled, _, position)
  if #compiled.open == 0 then return nil, "invalid pattern capture" end
  compiled.closed[table.remove(compiled.open)] = true
  return ")", position + 1
end

local function item(compiled, source, position)
  local pair = sub(source, position, position + 1)
  if pair == "$" then return "$", position + 1 end
  if find(pair, "%%%d") then
    local index = tonumber(sub(pair, 2))
    if not compiled.closed[index] then return nil, "invalid capture index" end
    return compiled.is_empty[index] and "" or pair, position + 2
  end
  if pair == "%b" then
    compiled.takes_bytes = true
    if position + 3 > #source then return nil, dialect.short_balance end
    return sub(source, position, position + 3), position + 4
  end
  local class, mark, rest = classes.item(source, position, REPEATS)
  if not class then return nil, mark end
  compiled.takes_bytes = compiled.takes_bytes or mark == "" or mark == "+"
  return class .. mark, rest
end

local ITEMS = { ["("] = open, [")"] = close }

-- A mistake is an error only if the match gets that far, so the translation ends there.
local translations = cache(function(source)
  source = c_string(source)
  local compiled = { text = match(source, "^%^?"), closed = {}, open = {}, is_empty = {} }
  local position = #compiled.text + 1
  while position <= #source do
    local text, rest = (ITEMS[sub(source, position, position)] or item)(compiled, source, position)
    if not text then
      compiled.mistake = rest
      break
    end
    compiled.text, position = compiled.text .. text, rest
  end
  compiled.is_unfinished = #compiled.open > 0
  compiled.text = compiled.text .. string.rep(")", #compiled.open)
  compiled.is_plain = not (compiled.mistake or compiled.is_unfinished or find(compiled.text, "()", 1, true))
  compiled.has_specials = find(source, SPECIALS) ~= nil
  return compiled
end)

-- In old Lua, `()` captures the empty string and not a position.
local function checked(compiled, allows_unfinished, ...)
  if not ... then return nil end
  local mistake = compiled.mistake or compiled.is_unfinished and not allows_unfinished and "unfinished capture"
  if mistake then links.raise("legacy", mistake) end
  local results = { ... }
  for index = 3, #results do
    if type(results[index]) == "number" then results[index] = "" end
  end
  return table.unpack(results)
end

local function next_match(subject, pattern, offset, allows_unfinished)
  local compiled = translations[pattern]
  if offset > #subject then return nil end
  if compiled.is_plain then return find(subject, compiled.text, offset + 1) end
  return checked(compiled, allows_unfinished, find(subject, compiled.text, offset + 1))
end
internal.next_match = next_match

-- Any fourth argument, even nil, asks for plain text.
function library.strfind(...)
  local count, subject, pattern, start = select("#", ...), ...
  if type(subject) ~= "string" then subject = check.string(1, ...) end
  if type(pattern) ~= "string" then pattern = check.string(2, ...) end
  local offset = 0
  if count > 2 then
    local is_inside = type(start) == "number" and start >= 1 and start <= #subject and start % 1 == 0
    if not is_inside then start = check.long(3, ...) end
    offset = start < 0 and start + #subject or start - 1
    if offset < 0 or offset > #subject then check.bad_argument(3, "out of range") end
  end
  local compiled = count <= 3 and translations[pattern]
  if compiled and compiled.has_specials then
    if compiled.is_plain then return find(subject, compiled.text, offset + 1) end
    return next_match(subject, pattern, offset)
  end
  local first, last = find(subject, dialect.finds_c_strings and c_string(pattern) or pattern, offset + 1, true)
  local zero = first and dialect.finds_c_strings and find(subject, "\0", offset + 1, true)
  if not first or zero and zero < first then return nil end
  return first, last
end

local function expand(template, compiled, captures)
  return (gsub(template, "%%(.?)", function(mark)
    -- The original goes on to the zero byte that ends its string.
    if not find(mark, "%d") then return mark == "" and "\0" or mark end
    if not compiled.closed[tonumber(mark)] then links.raise("legacy", "invalid capture index") end
    return captures[tonumber(mark) + 2]
  end))
end

local function is_same_template(template, compiled)
  if not find(template, "%", 1, true) then return true end
  for mark in string.gmatch(template, "%%(.?)") do
    if mark ~= "%" and not compiled.closed[tonumber(mark)] then return false end
  end
  return true
end

-- `gsub` with a string to put in. Lua 5.4 skips an empty match that follows another match.
function internal.substitute(...)
  local subject, pattern, template = ...
  if type(subject) ~= "string" then subject = check.string(1, ...) end
  if type(pattern) ~= "string" then pattern = check.string(2, ...) end
  local limit = select("#", ...) < 4 and #subject + 1 or check.int(4, ...)
  if type(template) ~= "string" then
    template = numbers.text(template) or links.raise("legacy", "string or function expected", 3)
  end
  local compiled = translations[pattern]
  if compiled.is_plain and compiled.takes_bytes and limit > 0 and is_same_template(template, compiled) then
    return gsub(subject, compiled.text, template, limit)
  end
  if find(compiled.text, "^%^") then limit = math.min(limit, 1) end
  local pieces, count, copied, offset = {}, 0, 0, 0
  while count < limit do
    local found = { next_match(subject, pattern, offset, true) }
    local first, last = found[1], found[2]
    if not first then break end
    pieces[#pieces + 1] = sub(subject, copied + 1, first - 1) .. expand(template, compiled, found)
    count, copied, offset = count + 1, last, math.max(first, last)
  end
  return table.concat(pieces) .. sub(subject, copied + 1), count
end

-- The same with a callback. Lua 5's would pass a match that has no captures, and keep it after a nil.
local strings = use("library/strings")
local substitute_each = strings.substitute
function strings.substitute(subject, pattern, callback, limit)
  local compiled = translations[pattern]
  if not (compiled.is_plain and compiled.takes_bytes and limit > 0) then
    return substitute_each(subject, pattern, callback, limit)
  end
  local has_captures = compiled.closed[1]
  return gsub(subject, compiled.text, function(...)
    local result
    if has_captures then result = callback(...) else result = callback() end
    return type(result) == "string" and result or numbers.text(result) or ""
  end, limit > #subject and #subject + 1 or limit)
end
