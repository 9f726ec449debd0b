-- The string functions that Lua 3.0 has otherwise than 3.1.
local use = ...
local check, strings = use("library/check"), use("library/strings")
local pass, ZERO = use("language/support").pass, use("language/numbers").ZERO
local next_match = use("natives").internal.next_match

local type, select = type, select

local library, newer = {}, use("library/overlays").inherited()

local function unless_nil(first, ...)
  if first ~= nil then return first, ... end
end

-- Positions do not count from the end yet.
function library.strfind(...)
  check.string(1, ...)
  check.string(2, ...)
  if check.optional(check.long, 1, 3, ...) < 1 then check.bad_argument(3, "out of range") end
  return pass(unless_nil(newer.strfind(...)))
end

function library.ascii(...)
  check.string(1, ...)
  if check.optional(check.long, 1, 2, ...) < 1 then check.bad_argument(2, "out of range") end
  return (newer.ascii(...))
end

-- A table after the callback is passed to it, with the number of the match.
function library.gsub(...)
  local subject, pattern, replacement, t = check.string(1, ...), check.string(2, ...), select(3, ...)
  local limit = check.optional(check.int, #subject + 1, type(t) == "table" and 5 or 4, ...)
  if type(replacement) ~= "function" or type(t) ~= "table" then
    return pass(newer.gsub(subject, pattern, replacement, limit))
  end
  local count = ZERO
  return pass(strings.substitute(subject, pattern, function(...)
    count = count + 1
    return replacement(t, count, ...)
  end, limit))
end

-- All the bytes of a class.
function library.strset(...)
  local class, members = check.string(1, ...), {}
  local is_one_item = #class <= 1 or string.find(class, "^%%.$") or string.find(class, "^%[%^?.[^%]]*%]$")
  if not is_one_item then check.bad_argument(1, "wrong format") end
  if #class == 1 and not string.find(class, "[.%[%%]") then return class end
  for code = 1, class == "" and 0 or 255 do
    if next_match(string.char(code), "^" .. class, 0) then members[#members + 1] = string.char(code) end
  end
  return (table.concat(members))
end

return { library = library }
