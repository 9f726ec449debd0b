-- Where numbers are C `float`s, the library works in double precision, and rounds what it returns.
local use = ...
local narrow, operators, support = use("language/single_precision"), use("language/operators"), use("language/support")

local library, newer = {}, use("library/overlays").inherited()

library.PI = narrow(newer.PI)

-- A number that needs no rounding stays as it is, which in migrated code may be an integer.
local function with_first_rounded(...)
  if select("#", ...) == 0 then return end
  local rounded = narrow((...))
  if rounded == ... then return ... end
  return rounded, select(2, ...)
end

---@param precise function
---@return function
local function rounding(precise)
  return function(...) return (narrow(precise(...))) end
end

for name in string.gmatch("sin cos tan asin acos atan atan2 sqrt log log10 exp deg rad ldexp random clock", "%S+") do
  library[name] = newer[name] and rounding(newer[name])
end

-- These have no result, or several, if they fail.
for _, name in ipairs({ "tonumber", "seek" }) do
  local precise = newer[name]
  library[name] = precise and function(...) return support.pass(with_first_rounded(precise(...))) end
end

return {
  library = library,
  operators = { power = rounding(operators.power) },
  support = { power = rounding(support.power) },
}
