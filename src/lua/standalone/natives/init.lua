-- The conversions that oldmoon itself has in Rust. The other files here add more, to `internal` and
-- straight to `library`.
local use = ...
local dialect = use("dialect")

local find, format, match, tonumber, tointeger = string.find, string.format, string.match, tonumber, math.tointeger

local internal = {}

local HALF = "5" .. string.rep("0", 29)

local rounds_ties_up = format("%.0f", 2.5) == "3"

-- Whether the digits that are kept end in an even one, and exactly a half follows.
local function is_tie_after_even(value, precision, conversion)
  local kept = find(conversion, "[gG]") and math.max(precision - 1, 0) or precision
  if kept > 60 then return false end
  local exact = format("%." .. kept + #HALF .. (conversion == "f" and "f" or "e"), value)
  return find(exact, "[02468]%.?" .. HALF .. "%f[e%z]")
end

internal.rounds_ties_up, internal.is_tie_after_even = rounds_ties_up, is_tie_after_even

-- C rounds a tie to the even digit. LuaJIT rounds it up, so its last digit is taken down again.
function internal.float_text(value, flags, precision, conversion)
  local text = format("%" .. flags .. "." .. math.min(precision, 99) .. conversion, value)
  if not (rounds_ties_up and is_tie_after_even(value, precision, conversion)) then return text end
  local digits, last, point, exponent = match(text, "^([^eE]*)(%d)(%.?)(.*)$")
  digits = digits .. tonumber(last) - 1 .. point
  local drops_zeros = find(conversion, "[gG]") and not find(flags, "#") and find(digits, "%.")
  return (drops_zeros and string.gsub(digits, "%.?0*$", "") or digits) .. exponent
end

-- While this is `float_text`, Lua 5's own `format` writes the same. An overlay may replace that.
internal.lua5_float_text = not rounds_ties_up and internal.float_text

function internal.number_text(value)
  if not dialect.short_text then
    if internal.float_text == internal.lua5_float_text then return format("%.16g", value) end
    return internal.float_text(value, "", 16, "g")
  end
  if value % 1 == 0 and math.abs(value) <= 2 ^ 31 - 3 then return value == 0 and "0" or format("%d", value) end
  return internal.float_text(value, "", 6, "g")
end

-- The nearest C `float`.
function internal.narrow(value)
  local size = math.abs(value)
  if size >= 2 ^ 128 - 2 ^ 103 then return value * math.huge end
  local scaled = size < 2 ^ -126 and 1.5 * 2 ^ -97 or -value * (2 ^ 29 + 1)
  return (value + scaled) - scaled
end

-- A whole number becomes an integer where Lua has those, as the same numeral would.
function internal.whole(value)
  local is_small = tointeger and value < 2 ^ 53 and value > -2 ^ 53 and (value ~= 0 or 1 / value > 0)
  return is_small and tointeger(value) or value * 1.0
end

local WORDS = { inf = math.huge, infinity = math.huge, nan = 0 / 0 }

-- C's `strtod`, on text without a sign.
local function exact(text)
  -- LuaJIT refuses an exponent of many digits.
  text = string.gsub(text, "^([%d.]+[eE][+-]?)0*[1-9]%d%d%d%d%d+$", "%199999")
  if find(text, "^0[xX]") then return tonumber(find(text, "[pP]") and text or text .. "p0") end
  if find(text, "^%.?%d") then return tonumber(find(text, "[.eE]") and text or text .. ".0") end
  return WORDS[string.lower(text)]
end

-- Lua 3.2 makes one whole number of all the digits, and scales that.
local function scaled(text)
  local whole, fraction, exponent = match(text, "^(%d*)%.?(%d*)(.*)$")
  exponent = exponent == "" and 0 or tonumber(match(exponent, "^[eE]([+-]?%d+)$") or "")
  if not exponent or not find(text, "^.?%d") then return nil end
  local value, scale, square, power = 0.0, 1.0, 10.0, math.abs(exponent - #fraction)
  for digit in string.gmatch(whole .. fraction, ".") do value = 10 * value + tonumber(digit) end
  while power > 0 do
    if power % 2 == 1 then scale = scale * square end
    square, power = square * square, math.floor(power / 2)
  end
  return exponent < #fraction and value / scale or value * scale
end

local function signed(sign, value)
  if not value then return nil end
  if dialect.single_precision then value = internal.narrow(value) end
  return internal.whole(sign == "-" and -value or value)
end

internal.signed = signed

function internal.c_number(sign, text)
  return signed(sign, exact(text))
end

---The same for digits with perhaps a minus and a point, or nil. Lua 5 reads those as C does, unless
---they make a negative zero, or an integer with more digits than a double has.
---@param text string
---@return number?
function internal.short_decimal(text)
  local value = #text < 16 and not dialect.single_precision and tonumber(text)
  if not value or value == 0 and find(text, "^%-") then return nil end
  return tointeger and tointeger(value) or value
end

-- Whether a string in arithmetic is converted by C's `strtod` alone.
internal.parses_as_lua5 = not (dialect.scales_digits or dialect.single_precision)

local DECIMAL = internal.parses_as_lua5 and "^%-?%d+%.?%d*$" or "^%-?%d+$"

function internal.parse_number(text)
  local value = find(text, DECIMAL) and internal.short_decimal(text)
  if value then return value end
  -- Lua 3.2 asks only for a digit among the first two bytes.
  if dialect.scales_digits and find(text, "^%s*[+-]?%z%d") then return signed(match(text, "^%s*(.)"), 0.0) end
  local sign, rest = match(text, "^%s*([+-]?)([^%s%z]+)%s*%f[%z]")
  return rest and signed(sign, (dialect.scales_digits and scaled or exact)(rest))
end

local STATES = { file = 1, ["closed file"] = 0 }

function internal.is_open(value)
  return STATES[io.type(value) or false]
end

function internal.print(...)
  io.stdout:write(...)
end

function internal.alert(...)
  io.stderr:write(...)
end

return { internal = internal }
