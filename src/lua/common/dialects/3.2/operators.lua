-- Before 4.0, each comparison has its own event, and `..` starts at the left.
local use = ...
local comparisons, operators = use("language/comparisons"), use("language/operators")

local function join(operands, count)
  local result = operands[1]
  for position = 2, count do result = operators.concat(result, operands[position]) end
  return result
end

return {
  operators = { converts_left = { arithmetic = false, concat = true } },
  support = { lt = comparisons.lt, le = comparisons.le, gt = comparisons.gt, ge = comparisons.ge, join = join },
  sort = { default_order = { precedes = comparisons.lt, backwards = comparisons.lt } },
}
