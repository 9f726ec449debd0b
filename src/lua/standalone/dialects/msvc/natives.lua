-- The `rand` and `printf` of Microsoft's old C library. A runtime has them from `src/number/`.
local use = ...
local check, internal = use("library/check"), use("natives").internal

local byte, find, format, gsub, sub = string.byte, string.find, string.format, string.gsub, string.sub

local natives = { pads_all_with_zeros = true }

local state = 1

---@return number fraction From 0 up to, but never, 1.
function natives.random()
  state = (state * 214013 + 2531011) % 2 ^ 32
  return math.floor(state / 2 ^ 16) % 2 ^ 15 % 32767 / 32767
end

function natives.seed(...)
  state = check.int(1, ...) % 2 ^ 32
end

-- The library takes the name for digits after `1.`, and so pads and rounds it: `%.2f` gives `1.#J`.
-- Not every Lua shows the sign of a NaN, so each is the one that arithmetic makes.
local function non_finite_text(value, flags, precision, conversion)
  local name = value == value and "#INF" or "#IND"
  local places = find(conversion, "[gG]") and math.max(math.min(precision - 1, #name), 0) or precision
  local digits = sub(name .. string.rep("0", places), 1, places)
  if (byte(name, places + 1) or 0) >= byte("5") then
    digits = sub(digits, 1, -2) .. string.char(byte(digits, -1) + 1)
  end
  local sign = value > 0 and (string.match(flags, "%+") or string.match(flags, " ") or "") or "-"
  return sign .. (places > 0 and "1." or "1") .. digits .. (find(conversion, "[eE]") and conversion .. "+000" or "")
end

-- A tie is rounded up, and an exponent has three digits.
---@param value number
---@param flags string
---@param precision integer
---@param conversion "e"|"E"|"f"|"g"|"G"
---@return string
function natives.float_text(value, flags, precision, conversion)
  if value - value ~= 0 then return non_finite_text(value, flags, precision, conversion) end
  local text = format("%" .. flags .. "." .. math.min(precision, 99) .. conversion, value)
  if not internal.rounds_ties_up and internal.is_tie_after_even(value, precision, conversion) then
    -- `%g` would drop the last digit if it were a zero.
    local whole = format("%#" .. gsub(flags, "#", "") .. "." .. precision .. conversion, value)
    local digits, last, point, exponent = string.match(whole, "^([^eE]*)(%d)(%.?)(.*)$")
    text = digits .. tonumber(last) + 1 .. (find(flags, "#") and point or "") .. exponent
  end
  -- glibc forgets the zeros that `#` asks for, if only the rounding calls for an exponent.
  if find(conversion, "[gG]") then text = gsub(text, "%.([eE])", "." .. string.rep("0", precision - 1) .. "%1") end
  return (gsub(text, "([eE][+-])(%d%d)$", "%10%2"))
end

return { natives = natives }
