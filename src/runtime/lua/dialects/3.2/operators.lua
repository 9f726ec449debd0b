-- Before 4.0, each comparison has its own event, and `..` starts at the left.
local use = ...
local numbers, operators, raise = use("numbers"), use("operators"), use("raise")
local support, wording = use("support"), use("wording")

local type, ONE, method_for = type, 1 + numbers.ZERO, operators.method_for

operators.converts_left.arithmetic = false

local order = {}

-- Whether `left` is less, and whether it is equal. It is greater otherwise, NaN or not. Two
-- infinities have no difference, and so are not equal.
function order.of_numbers(left, right)
  local difference = left - right
  return difference < 0, difference == 0
end

function order.of_others(event, left, right)
  local method = method_for(event, left, right)
  if not method then raise.message(wording.wrong_comparison()) end
  return (method(left, right, event))
end

local function comparison(event, if_less, if_equal, if_greater)
  return function(left, right)
    local kind = type(left)
    local is_less, is_equal
    if kind == "number" and type(right) == "number" then
      is_less, is_equal = order.of_numbers(left, right)
    elseif kind == "string" and type(right) == "string" then
      is_less, is_equal = left < right, left == right
    else
      return order.of_others(event, left, right)
    end
    if is_less then return if_less elseif is_equal then return if_equal end
    return if_greater
  end
end

support.lt, support.le = comparison("lt", ONE, nil, nil), comparison("le", ONE, ONE, nil)
support.gt, support.ge = comparison("gt", nil, nil, ONE), comparison("ge", nil, ONE, ONE)

use("library/sort").default_order = { precedes = support.lt, backwards = support.lt }

function support.join(operands, count)
  local result = operands[1]
  for position = 2, count do result = operators.concat(result, operands[position]) end
  return result
end

return order
