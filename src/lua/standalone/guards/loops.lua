-- The guards for `for`.
local use = ...
local guards, loops, traversal = use("guards"), use("language/loops"), use("tables/traversal")

local type, select, iterate = type, select, traversal.iterate

---@param t table
---@return function, table?, any
function guards.pairs(t)
  if type(t) ~= "table" then loops.pairs(t) end
  return iterate(t)
end

-- In old Lua, assigning a loop's variable steers the loop. These two give each round one more
-- value: a function that takes the variable's value at the end of the round.

---@return fun(): number?, fun(value: any)
function guards.range(...)
  local first, limit, step = ...
  local upcoming
  upcoming, limit, step = loops.range(first, limit, select("#", ...) < 3 and 1 or step)
  local function steer(value) upcoming = loops.advance(value, limit, step) end
  local is_rising = step > 0
  return function()
    local index = upcoming
    if not index or is_rising and index > limit or not is_rising and index < limit then return nil end
    upcoming = index + step
    return index, steer
  end
end

---@param t table
---@return fun(): any, any, fun(key: any)
function guards.steered_pairs(t)
  local step, _, key = loops.pairs(t)
  local function steer(value) key = value end
  return function()
    local value
    key, value = step(t, key)
    return key, value, steer
  end
end
