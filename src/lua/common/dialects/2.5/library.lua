-- The functions that Lua 2.5 has otherwise than 3.0.
local use = ...
local check = use("library/check")
local constructors, numbers, raise = use("tables/constructors"), use("language/numbers"), use("errors/raise")
local strings, pass = use("library/strings"), use("language/support").pass
local internal = use("natives").internal

local type, select, find, sub = type, select, string.find, string.sub

local library, newer = {}, use("library/overlays").inherited()

library._VERSION_ = "Lua 2.5.1"

-- There are no tags, but `type` also returns a number. A file is plain userdata.
local TYPE_NUMBERS = { ["nil"] = -1, number = -2, string = -3, table = -4, ["function"] = -5 }

function library.tostring(value)
  if type(value) ~= "table" and type(value) ~= "function" then return (newer.tostring(value)) end
  return (use("errors/frames").library[value] and "c" or "") .. string.format("%s: %p", type(value), value)
end

function library.type(...)
  if select("#", ...) == 0 then raise.message("no parameter to function 'type'") end
  local value = ...
  return type(value), (use("errors/frames").library[value] and -6 or TYPE_NUMBERS[type(value)] or 0) + numbers.ZERO
end

function library.next(...)
  local count = select("#", ...)
  if count ~= 2 then raise.message("too " .. (count < 2 and "few" or "many") .. " arguments to function `next'") end
  if type((...)) ~= "table" then raise.message("first argument of function `next' is not a table") end
  return pass(newer.next(...))
end

function library.dostring(source)
  source = numbers.text(source)
  if source then return pass(newer.dostring(source)) end
end

function library.call(f, t)
  return pass(newer.call(f, t))
end

function library.setglobal(name, value)
  return (newer.setglobal(name, value))
end

function library.strsub(...)
  local subject, first = check.string(1, ...), check.long(2, ...)
  local last = check.optional(check.long, #subject, 3, ...)
  return first >= 1 and last >= 1 and newer.strsub(subject, first, last) or ""
end

-- The pattern is not tried at the end of the string, and must not match nothing before it.
function library.gsub(...)
  local subject, pattern, replacement = check.string(1, ...), check.string(2, ...), select(3, ...)
  local limit = check.optional(check.int, #subject, 4, ...)
  local count, offset = 0, 0
  while count < limit and (count == 0 or sub(pattern, 1, 1) ~= "^") do
    local first, last = internal.next_match(subject, pattern, offset)
    if not first or first > #subject then break end
    if last < first then raise.message("empty pattern in substitution") end
    count, offset = count + 1, last
  end
  if type(replacement) == "function" then return pass(strings.substitute(subject, pattern, replacement, count)) end
  return pass(internal.substitute(subject, pattern, count == 0 and "" or replacement, count))
end

-- A table of the runs between delimiters, and their number.
function library.strtok(...)
  local subject, delimiters = check.string(1, ...), check.string(2, ...)
  local tokens, count, start = constructors.new(), numbers.ZERO, 1
  for position = 1, #subject + 1 do
    if find(delimiters, sub(subject, position, position), 1, true) then
      if position > start then count, tokens[count + 1] = count + 1, sub(subject, start, position - 1) end
      start = position + 1
    end
  end
  return tokens, count
end

return { library = library }
