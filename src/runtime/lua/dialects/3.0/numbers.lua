-- Up to 3.0, numbers are C `float`s. Every result is worked out in double precision, and then
-- rounded to the 24 bits that those have.
local use = ...
local check, library, angles = use("check"), use("library"), use("library/math")
local operators, support, tags = use("operators"), use("support"), use("tags")
local internal = use("natives").internal

local type, abs, PI = type, math.abs, math.pi

-- Veltkamp's splitting rounds correctly, away from the ends of the range.
local SPLITTER = 2 ^ 29 + 1

local function narrow(value)
  if type(value) ~= "number" then return value end
  if abs(value) > 1e-37 and abs(value) < 1e38 then
    local scaled = value * SPLITTER
    return scaled - (scaled - value)
  end
  return value == 0 and value or (internal.narrow(value))
end

support.narrow = narrow

function support.power(base, exponent)
  return narrow(operators.pow(base, exponent))
end

function angles.to_degrees(x) return x * 180 / PI end
function angles.to_radians(x) return x * PI / 180 end
function library.rad(...) return check.number(1, ...) / 180 * PI end
function library.random() return (internal.random()) end

for name in string.gmatch("sin cos tan asin acos atan atan2 sqrt log log10 exp deg rad random", "%S+") do
  local precise = library[name]
  library[name] = function(...) return (narrow(precise(...))) end
end

use("dialects/3.2/operators").of_numbers = function(left, right)
  return left < right, left == right
end

local numbering = use("dialects/3.2/tags")
numbering.has_closed_tag = false
numbering.set({ USERDATA = 0, C_FUNCTION = -4, FUNCTION = -5, TABLE = -6, STRING = -7, NUMBER = -8, NIL = -9 }, -10)
use("library/tags").of_types[tags.NIL] = { name = "nil", events = setmetatable({ index = false }, {
  __index = use("library/tags").all,
}) }
