-- Lua 5.4 does arithmetic on strings through their metatable. It makes an exact integer of digits
-- that old Lua rounds to a double, wraps a long hexadecimal numeral around, and refuses "inf".
local use = ...
local numbers = use("language/numbers")

local type, tonumber, metatable = type, tonumber, debug.getmetatable("")

-- Lua 5.4 converts a string shorter than this as old Lua does, if it does at all.
local SHORT = use("natives").internal.parses_as_lua5 and 16 or 0

-- Any other operand stays as it is, so Lua 5 code in the same state keeps its integers and floats.
local function converted(operand)
  local number = type(operand) == "string" and numbers.from(operand)
  local is_exact = number and number == tonumber(operand) and math.abs(number) < 2 ^ 53
  return not is_exact and number or operand
end

-- `stock` calls the right operand's metamethod, or else raises an error that has to get the script's line.
local function exact(name, stock)
  return function(left, right)
    local a, b = tonumber(left), tonumber(right)
    if a and b and (a == left or a == a and #left < SHORT) and (b == right or b == b and #right < SHORT) then
      return stock(a, b)
    end
    a, b = converted(left), converted(right)
    if tonumber(a) and tonumber(b) then return stock(a, b) end
    local other = type(right) ~= "string" and debug.getmetatable(right)
    if other and rawget(other, name) then return stock(left, right) end
    error(select(2, pcall(stock, left, right)), 2)
  end
end

for _, name in ipairs({ "__add", "__sub", "__mul", "__div", "__pow", "__unm" }) do
  metatable[name] = metatable[name] and exact(name, metatable[name])
end
