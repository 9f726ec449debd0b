-- Lua 4.0's operators, for the dialects' overlays to change.
local use = ...
local operators = use("language/operators")

local support = { join = operators.join, power = operators.pow }

local function is_less(left, right)
  local kind = type(left)
  if kind == type(right) and (kind == "number" or kind == "string") then return left < right end
  return operators.lt(left, right)
end

function support.lt(left, right) return is_less(left, right) and 1 or nil end
function support.gt(left, right) return is_less(right, left) and 1 or nil end
function support.le(left, right) return not is_less(right, left) and 1 or nil end
function support.ge(left, right) return not is_less(left, right) and 1 or nil end

-- Keeps `return f()` from being a tail call.
function support.pass(...)
  return ...
end

return support
