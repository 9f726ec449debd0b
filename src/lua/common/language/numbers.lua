-- Conversions between numbers and strings, and C's casts.
local use = ...
local internal = use("natives").internal

local type, floor, ceil, format = type, math.floor, math.ceil, string.format
local number_text, parse_number = internal.number_text, internal.parse_number

local numbers = {}

-- Added to every count that a script gets. On Lua 5.4 it turns an integer, which could wrap
-- around, into a float; Lua 5 code, migrated or not, keeps its integers.
local ZERO = use("settings").has_only_floats and 0.0 or 0
numbers.ZERO = ZERO

local INT_LIMIT, LONG_LIMIT = 2 ^ 31, 2 ^ (use("dialect").long_bits - 1)

-- A string, or a number that every Lua's `..` writes as the original does, or nil. Leaving the
-- digits to `..` saves making a string of them. `floor` gives Lua 5.4 an integer.
local function joinable(value)
  local kind = type(value)
  if kind == "string" then return value end
  if kind ~= "number" then return nil end
  local whole = floor(value)
  if whole == value and value < INT_LIMIT and value > -INT_LIMIT + 2 and value ~= 0 then return whole end
  return (number_text(value))
end
numbers.joinable = joinable

-- A string as it is, the text of a number, or nil.
function numbers.text(value)
  value = joinable(value)
  return type(value) == "number" and format("%d", value) or value
end

-- A number as it is, the number in a string, or nil.
function numbers.from(value)
  local kind = type(value)
  if kind == "number" then return value end
  if kind == "string" then return (parse_number(value)) end
  return nil
end

-- Toward zero. Out of range, x86 gives the most negative value.
local function cast(limit)
  return function(value)
    if value >= 0 then
      if value < limit then return floor(value) + ZERO end
    elseif value > -limit then
      return ceil(value) + ZERO
    end
    return -limit
  end
end

numbers.to_int, numbers.to_long, numbers.LONG_LIMIT = cast(INT_LIMIT), cast(LONG_LIMIT), LONG_LIMIT

return numbers
