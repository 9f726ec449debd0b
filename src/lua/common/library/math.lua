-- Mathematics. Angles are in degrees.
local use = ...
local check, library = use("library/check"), use("library")
local numbers, raise = use("language/numbers"), use("errors/raise")
local internal, operators, tags = use("natives").internal, use("language/operators"), use("tables/tags")

local type, select, floor, ceil, fmod = type, select, math.floor, math.ceil, math.fmod
local sin, cos, tan, asin, acos, atan = math.sin, math.cos, math.tan, math.asin, math.acos, math.atan
local to_int, ZERO = numbers.to_int, numbers.ZERO

local DEGREE = math.pi / 180
library.PI = math.pi

-- The order of the operations decides the last bit, and differs between releases.
local angles = {}
function angles.to_radians(x) return x * DEGREE end
function angles.to_degrees(x) return x / DEGREE end

for name, apply in next, {
  abs = math.abs, sqrt = math.sqrt, exp = math.exp, log = math.log,
  log10 = math.log10 or function(x) return math.log(x, 10) end,
  sin = function(x) return sin(angles.to_radians(x)) end,
  cos = function(x) return cos(angles.to_radians(x)) end,
  tan = function(x) return tan(angles.to_radians(x)) end,
  asin = function(x) return angles.to_degrees(asin(x)) end,
  acos = function(x) return angles.to_degrees(acos(x)) end,
  atan = function(x) return angles.to_degrees(atan(x)) end,
  deg = function(x) return angles.to_degrees(x) end,
  rad = function(x) return x * DEGREE end,
} do
  library[name] = function(...)
    local x = ...
    if type(x) ~= "number" then x = check.number(1, ...) end
    return (apply(x))
  end
end

-- Lua 5.4 rounds to an integer, which has no negative zero.
for name, round in next, { floor = floor, ceil = ceil } do
  library[name] = function(...)
    local x = ...
    if type(x) ~= "number" then x = check.number(1, ...) end
    local whole = round(x)
    return whole == 0 and x * ZERO or whole + ZERO
  end
end

local function binary(apply)
  return function(...)
    local x, y = ...
    -- The original looks at its last argument first.
    if type(y) ~= "number" then y = check.number(2, ...) end
    if type(x) ~= "number" then x = check.number(1, ...) end
    return (apply(x, y))
  end
end

local atan2 = math.atan2 or atan
library.atan2 = binary(function(y, x) return angles.to_degrees(atan2(y, x)) end)

-- The JIT compiles `%` but not `fmod`. On these whole numbers they agree exactly.
function library.mod(...)
  local x, y = ...
  if type(y) ~= "number" then y = check.number(2, ...) end
  if type(x) ~= "number" then x = check.number(1, ...) end
  if x > 0 and y >= 1 and x < 2 ^ 52 and y < 2 ^ 52 and x % 1 == 0 and y % 1 == 0 then return x % y end
  return (fmod(x, y == 0 and 0.0 or y))
end

operators.default_power = binary(function(base, exponent) return operators.power(base, exponent) end)
tags.methods[tags.NUMBER].pow = operators.default_power
use("errors/frames").library[operators.default_power] = true

-- The JIT cannot compile a loop over arguments, so the usual two or three do without it.
local function extreme(is_better, ...)
  local best, count = check.number(1, ...), select("#", ...)
  local second = count > 1 and check.number(2, ...)
  if second and is_better(second, best) then best = second end
  local third = count > 2 and check.number(3, ...)
  if third and is_better(third, best) then best = third end
  for position = 4, count do
    local candidate = check.number(position, ...)
    if is_better(candidate, best) then best = candidate end
  end
  return best
end

local function is_less(a, b) return a < b end
local function is_greater(a, b) return a > b end

function library.min(...)
  local a, b = ...
  if type(a) == "number" and type(b) == "number" and select("#", ...) == 2 then return b < a and b or a end
  return (extreme(is_less, ...))
end

function library.max(...)
  local a, b = ...
  if type(a) == "number" and type(b) == "number" and select("#", ...) == 2 then return b > a and b or a end
  return (extreme(is_greater, ...))
end

function library.random(...)
  local fraction, count = internal.random(), select("#", ...)
  if count == 0 then return fraction end
  if count > 2 then raise.message("wrong number of arguments") end
  local low = count == 2 and check.int(1, ...) or 1
  local high = check.int(count, ...)
  if low > high then check.bad_argument(count, "interval is empty") end
  return to_int(fraction * (high - low + 1)) + low
end

function library.randomseed(...)
  internal.seed(...)
end

return angles
