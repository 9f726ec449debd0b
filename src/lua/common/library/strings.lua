-- The string functions that the JIT can inline, and `gsub`, which calls back.
local use = ...
local check, library = use("library/check"), use("library")
local numbers, raise = use("language/numbers"), use("errors/raise")
local internal = use("natives").internal

local type, select, concat = type, select, table.concat
local byte, char, rep, sub = string.byte, string.char, string.rep, string.sub
local next_match, text, to_long, ZERO = internal.next_match, numbers.text, numbers.to_long, numbers.ZERO

-- Every Lua 5 reads a whole position of less than this size as old Lua does.
local FAR = 2 ^ 31

local strings = {}

-- A negative position counts from the end.
local function position_in(subject, number)
  local position = to_long(number)
  return position < 0 and position + #subject + 1 or position
end

function library.strlen(...)
  local subject = ...
  if type(subject) ~= "string" then subject = check.string(1, ...) end
  return #subject + ZERO
end

function library.strsub(...)
  local subject, first, last = ...
  if type(subject) ~= "string" then subject = check.string(1, ...) end
  if type(first) ~= "number" then first = check.number(2, ...) end
  if type(last) ~= "number" then last = select("#", ...) < 3 and -1 or check.number(3, ...) end
  if first % 1 == 0 and last % 1 == 0 and first > -FAR and first < FAR and last > -FAR and last < FAR then
    return (sub(subject, first, last))
  end
  first, last = position_in(subject, first), position_in(subject, last)
  if first < 1 then first = 1 end
  if last > #subject then last = #subject end
  return first <= last and sub(subject, first, last) or ""
end

-- A function for each name, so that an error names the right one.
for _, name in ipairs({ "strbyte", "ascii" }) do
  library[name] = function(...)
    local subject, position = ...
    if type(subject) ~= "string" then subject = check.string(1, ...) end
    if type(position) ~= "number" then position = select("#", ...) < 2 and 1 or check.number(2, ...) end
    if position < 1 or position > #subject or position % 1 ~= 0 then
      position = position_in(subject, position)
      if position < 1 or position > #subject then check.bad_argument(2, "out of range") end
    end
    return byte(subject, position) + ZERO
  end
end

local function character(position, ...)
  local code = check.int(position, ...)
  if code < 0 or code > 255 then check.bad_argument(position, "invalid value") end
  return char(code)
end

function library.strchar(...)
  local count, code = select("#", ...), ...
  if count == 1 and type(code) == "number" and code >= 0 and code < 256 then return (char(code - code % 1)) end
  local result = count > 0 and character(1, ...) or ""
  for position = 2, count do result = result .. character(position, ...) end
  return result
end

function library.strrep(...)
  local piece, count = ...
  if type(piece) ~= "string" then piece = check.string(1, ...) end
  if type(count) ~= "number" or count < 0 or count >= FAR or count % 1 ~= 0 then count = check.int(2, ...) end
  -- The backends have no longer string, and each has its own words for that.
  if #piece * count >= 2 ^ 31 then raise.message("not enough memory") end
  return piece == "" and "" or rep(piece, count)
end

-- The callback gets the captures, and so nothing if there are none.
local function replace(callback, first, last, ...)
  if first then return first, last, text((callback(...))) end
end

-- A result that is not a string or a number deletes the match.
function strings.substitute(subject, pattern, callback, limit)
  if sub(pattern, 1, 1) == "^" and limit > 1 then limit = 1 end
  -- Room for a few matches saves growing the table three times.
  local pieces, count, copied, offset = { "", "", "", "", "", "", "" }, 0, 0, 0
  while count < limit do
    local first, last, replacement = replace(callback, next_match(subject, pattern, offset))
    if not first then break end
    pieces[2 * count + 1], pieces[2 * count + 2] = sub(subject, copied + 1, first - 1), replacement or ""
    count, copied, offset = count + 1, last, last < first and first or last
  end
  pieces[2 * count + 1] = sub(subject, copied + 1)
  return concat(pieces), count + ZERO
end

function library.gsub(...)
  local subject, pattern, callback = ...
  if type(callback) ~= "function" then
    local result, count = internal.substitute(...)
    return result, count
  end
  if type(subject) ~= "string" then subject = check.string(1, ...) end
  if type(pattern) ~= "string" then pattern = check.string(2, ...) end
  local limit = select("#", ...) < 4 and math.huge or check.int(4, ...)
  local result, count = strings.substitute(subject, pattern, callback, limit)
  return result, count
end

return strings
