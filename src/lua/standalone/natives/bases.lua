-- `tonumber` with a base.
local use = ...
local check, dialect, internal = use("library/check"), use("dialect"), use("natives").internal
local c_string = use("errors/wording").c_string

local find, match, sub = string.find, string.match, string.sub

-- C's `strtoul`: a negative number wraps around, and a large one stops at the largest.
function internal.parse_in_base(...)
  local text, base = check.string(1, ...), check.int(2, ...)
  if base < 2 or base > 36 then check.bad_argument(2, "base out of range") end
  local sign, digits = match(c_string(text), "^%s*([+-]?)(%w+)%s*$")
  if base == 16 and digits and find(digits, "^0[xX]") then digits = sub(digits, 3) end
  if not digits or digits == "" then return nil end
  local value = 0.0
  for digit in string.gmatch(digits, ".") do
    if tonumber(digit, 36) >= base then return nil end
    value = value * base + tonumber(digit, 36)
  end
  local modulus = 2 ^ dialect.long_bits
  if value >= modulus then return internal.whole(modulus - 1) end
  return internal.whole(sign == "-" and value > 0 and modulus - value or value)
end
