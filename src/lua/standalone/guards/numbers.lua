-- The guards that keep Lua 5.4's integers and its number text from showing.
local use = ...
local guards, numbers, operands = use("guards"), use("language/numbers"), use("errors/operands")
local methods = use("tables/tags").methods

local type, format, text = type, string.format, numbers.text

---An operand of `..`: a number gets old Lua's digits.
---@param value any
---@return any
function guards.text(value)
  if type(value) == "number" then
    if value >= 1 and value < 2 ^ 30 and value % 1 == 0 then return format("%d", value) end
    return text(value)
  end
  if value == nil then operands.expect_error("text") end
  return value
end

local function has_product_method()
  for _, own in next, methods do
    if own.mul then return true end
  end
  return false
end

---A factor: an integer becomes a float, so that the product cannot wrap around. So does a string
---of digits, unless a method might be given it.
---@param value any
---@return any
function guards.float(value)
  if type(value) == "number" then return value * 1.0 end
  if value == nil then operands.expect_error("float") end
  local number = type(value) == "string" and not has_product_method() and numbers.from(value)
  return number and number * 1.0 or value
end

---A sum: a large integer becomes a float, so that later sums round as they grow. A small one stays,
---because a host that asks for the text of a float gets `.0` after it.
---@param value any
---@return any
function guards.widen(value)
  if type(value) == "number" and (value > 4294967296 or value < -4294967296) then return value * 1.0 end
  return value
end
