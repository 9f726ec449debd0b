-- Up to 3.0, numbers are C `float`s. Every result is worked out in double precision, and then
-- rounded to the 24 bits that those have.
local use = ...
local check = use("library/check")
local operators = use("language/operators")
local internal = use("natives").internal

local type, abs, PI = type, math.abs, math.pi

local library, newer = {}, use("library/overlays").inherited()
local overlay = { library = library, angles = {}, comparisons = {}, support = {} }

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

overlay.support.narrow = narrow

function overlay.support.power(base, exponent)
  return narrow(operators.pow(base, exponent))
end

function overlay.angles.to_degrees(x) return x * 180 / PI end
function overlay.angles.to_radians(x) return x * PI / 180 end
function library.rad(...) return check.number(1, ...) / 180 * PI end
function library.random() return (internal.random()) end

for name in string.gmatch("sin cos tan asin acos atan atan2 sqrt log log10 exp deg rad random", "%S+") do
  local precise = library[name] or newer[name]
  library[name] = function(...) return (narrow(precise(...))) end
end

function overlay.comparisons.of_numbers(left, right)
  return left < right, left == right
end

return overlay
