-- Lua 3.0's mathematics, before `float/` rounds the results.
local use = ...
local check, internal = use("library/check"), use("natives").internal

local PI = math.pi

local library = {}
local overlay = { library = library, angles = {}, comparisons = {} }

function overlay.angles.to_degrees(x) return x * 180 / PI end
function overlay.angles.to_radians(x) return x * PI / 180 end
function library.rad(...) return check.number(1, ...) / 180 * PI end
function library.random() return (internal.random()) end

function overlay.comparisons.of_numbers(left, right)
  return left < right, left == right
end

return overlay
