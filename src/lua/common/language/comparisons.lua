-- Before 4.0, each comparison has its own event.
local use = ...
local links, numbers, raise, wording = use("links"), use("language/numbers"), use("errors/raise"), use("errors/wording")

local type, ONE, method_for = type, 1 + numbers.ZERO, use("language/operators").method_for

local comparisons = {}

-- Whether `left` is less, and whether it is equal. It is greater otherwise, NaN or not. Two
-- infinities have no difference, and so are not equal.
function comparisons.of_numbers(left, right)
  local difference = left - right
  return difference < 0, difference == 0
end

function comparisons.of_others(event, left, right)
  local method = method_for(event, left, right)
  if not method then raise.message(wording.wrong_comparison()) end
  return (method(left, right, event))
end

local function comparison(event, if_less, if_equal, if_greater)
  return function(left, right)
    local kind = type(left)
    local is_less, is_equal
    if kind == "number" and type(right) == "number" then
      is_less, is_equal = comparisons.of_numbers(left, right)
    elseif kind == "string" and type(right) == "string" then
      if links.collate then left, right = links.collate(left, right), 0 end
      is_less, is_equal = left < right, left == right
    else
      return comparisons.of_others(event, left, right)
    end
    if is_less then return if_less elseif is_equal then return if_equal end
    return if_greater
  end
end

comparisons.lt, comparisons.le = comparison("lt", ONE, nil, nil), comparison("le", ONE, ONE, nil)
comparisons.gt, comparisons.ge = comparison("gt", nil, nil, ONE), comparison("ge", nil, ONE, ONE)

return comparisons
