-- The mathematics that some Lua 5 lacks, or that has to give an integer where Lua has those.
local use = ...
local check, internal, library = use("library/check"), use("natives").internal, use("library")
use("library/math")

local type, floor, fmod, whole = type, math.floor, math.fmod, internal.whole

-- In two steps, because 2^1024 is too large by itself.
local ldexp = math.ldexp or function(fraction, exponent)
  if fraction == 0 or math.abs(fraction) == math.huge then return fraction end
  local half = math.floor(exponent / 2)
  return fraction * 2 ^ half * 2 ^ (exponent - half)
end

local frexp = math.frexp or function(value)
  if value == 0 or value ~= value or math.abs(value) == math.huge then return value, 0 end
  local exponent = math.floor(math.log(math.abs(value), 2))
  while math.abs(ldexp(value, -exponent)) >= 1 do exponent = exponent + 1 end
  return ldexp(value, -exponent), exponent
end

function library.ldexp(...)
  local exponent = check.int(2, ...)
  return ldexp(check.number(1, ...), exponent)
end

function library.frexp(...)
  return frexp(check.number(1, ...))
end

-- Zero too comes out as an integer, unless it is negative.
for name, round in next, { floor = floor, ceil = math.ceil } do
  library[name] = function(...)
    local x = ...
    if type(x) ~= "number" then x = check.number(1, ...) end
    if x > 0 and x < 2 ^ 52 then return round(x) end
    local result = round(x)
    return whole(result == 0 and x * 0 or result)
  end
end

-- An integer remainder has no negative zero.
function library.mod(...)
  local x, y = ...
  if type(y) ~= "number" then y = check.number(2, ...) end
  if type(x) ~= "number" then x = check.number(1, ...) end
  if x > 0 and y >= 1 and x < 2 ^ 52 and y < 2 ^ 52 and x % 1 == 0 and y % 1 == 0 then return floor(x % y) end
  return whole(fmod(x * 1.0, y * 1.0))
end
