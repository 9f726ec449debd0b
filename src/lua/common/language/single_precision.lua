-- Returns a function that rounds a number to the 24 bits of a C `float`, and passes anything else.
local use = ...
local internal = use("natives").internal

local type, abs = type, math.abs

-- Veltkamp's splitting rounds correctly, away from the ends of the range.
local SPLITTER = 2 ^ 29 + 1

---@generic T
---@param value T
---@return T
return function(value)
  if type(value) ~= "number" then return value end
  if abs(value) > 1e-37 and abs(value) < 1e38 then
    local scaled = value * SPLITTER
    return scaled - (scaled - value)
  end
  return value == 0 and value or (internal.narrow(value))
end
