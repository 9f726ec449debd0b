-- What the shared library counts on and some Lua 5 lacks or does otherwise.
local use = ...
local check, internal, library = use("library/check"), use("natives").internal, use("library")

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
for name, round in next, { floor = library.floor, ceil = library.ceil } do
  library[name] = function(...) return (internal.whole(round(...))) end
end

-- An integer remainder has no negative zero.
function library.mod(...)
  local divisor = check.number(2, ...)
  return internal.whole(math.fmod(check.number(1, ...) * 1.0, divisor * 1.0))
end

-- Lua 5.1 calls `__lt` only if both operands have the same one.
local operators, order = use("language/operators"), use("library/sort").default_order
for name, is_less in next, order do
  order[name] = function(a, b)
    local is_plain = type(a) == type(b) and (type(a) == "number" or type(a) == "string")
    if is_plain or not operators.method_for("lt", a, b) then return is_less(a, b) end
    return operators.lt(a, b)
  end
end
