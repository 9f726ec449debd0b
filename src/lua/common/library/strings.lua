-- The string functions that the JIT can inline, and `gsub`, which calls back.
local use = ...
local check, library = use("library/check"), use("library")
local numbers, raise = use("language/numbers"), use("errors/raise")
local internal = use("natives").internal

local type, select, concat = type, select, table.concat
local byte, char, rep, sub = string.byte, string.char, string.rep, string.sub
local next_match, text, to_long, ZERO = internal.next_match, numbers.text, numbers.to_long, numbers.ZERO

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
  if type(last) ~= "number" then last = check.optional(check.number, -1, 3, ...) end
  first, last = position_in(subject, first), position_in(subject, last)
  if first < 1 then first = 1 end
  if last > #subject then last = #subject end
  return first <= last and sub(subject, first, last) or ""
end

local function byte_at(...)
  local subject, position = ...
  if type(subject) ~= "string" then subject = check.string(1, ...) end
  if type(position) ~= "number" then position = check.optional(check.number, 1, 2, ...) end
  position = position_in(subject, position)
  if position < 1 or position > #subject then check.bad_argument(2, "out of range") end
  return byte(subject, position) + ZERO
end

-- Two functions, so that an error names the right one.
function library.strbyte(...) return (byte_at(...)) end
function library.ascii(...) return (byte_at(...)) end

local function character(position, ...)
  local code = check.int(position, ...)
  if code < 0 or code > 255 then check.bad_argument(position, "invalid value") end
  return char(code)
end

function library.strchar(...)
  local count = select("#", ...)
  local result = count > 0 and character(1, ...) or ""
  for position = 2, count do result = result .. character(position, ...) end
  return result
end

function library.strrep(...)
  local piece, count = check.string(1, ...), check.int(2, ...)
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
  local result, count
  local subject, pattern, callback = ...
  if type(callback) == "function" then
    if type(subject) ~= "string" then subject = check.string(1, ...) end
    if type(pattern) ~= "string" then pattern = check.string(2, ...) end
    result, count = strings.substitute(subject, pattern, callback, check.optional(check.int, math.huge, 4, ...))
  else
    result, count = internal.substitute(...)
  end
  return result, count
end

return strings
