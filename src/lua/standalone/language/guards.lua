-- What migrated code calls where an operator, a loop or a constructor of Lua 5 means something else.
local use = ...
local loops, metatables, support = use("language/loops"), use("tables/metatables"), use("language/support")
local numbers, methods, TABLE = use("language/numbers"), use("tables/tags").methods, use("tables/tags").TABLE

local guards = {
  G = _G, pack = table.pack, pairs = loops.pairs, join = support.join, power = support.power,
  lt = support.lt, le = support.le, gt = support.gt, ge = support.ge,
}

-- An operand of `..`: a number gets old Lua's digits.
function guards.text(value)
  if type(value) == "number" then return numbers.text(value) end
  return value
end

local function has_product_method()
  for _, own in next, methods do
    if own.mul then return true end
  end
  return false
end

-- A factor: an integer becomes a float, so that the product cannot wrap around. So does a string
-- of digits, unless a method might be given it.
function guards.float(value)
  if type(value) == "string" and has_product_method() then return value end
  local number = numbers.from(value)
  return number and number * 1.0 or value
end

-- A sum: a large integer becomes a float, so that later sums round as they grow. A small one stays,
-- because a host that asks for the text of a float gets `.0` after it.
function guards.widen(value)
  if type(value) == "number" and (value > 2 ^ 32 or value < -2 ^ 32) then return value * 1.0 end
  return value
end

-- A new table that answers to the methods of the tables' own tag.
function guards.table(t)
  return setmetatable(t, metatables.untracked(TABLE))
end

-- The two parts of a constructor. The second wins where both have a key, and if it is a list of
-- `length` items, even with a nil.
function guards.merge(first, second, length)
  for index = 1, length or 0 do first[index] = nil end
  for key, value in next, second do first[key] = value end
  return first
end

-- `object:name`, for a name that cannot follow a colon.
function guards.bind(object, name)
  local method = object[name]
  return function(...) return method(object, ...) end
end

-- In old Lua, assigning a loop's variable steers the loop. These two give each round one more
-- value: a function that takes the variable's value at the end of the round.

function guards.range(...)
  local first, limit, step = ...
  local index, has_started
  index, limit, step = loops.range(first, limit, select("#", ...) < 3 and 1 or step)
  local function steer(value) index = value end
  return function()
    if has_started then index = loops.advance(index, limit, step) end
    has_started = true
    return index, steer
  end
end

function guards.steered_pairs(t)
  local step, _, key = loops.pairs(t)
  local function steer(value) key = value end
  return function()
    local value
    key, value = step(t, key)
    return key, value, steer
  end
end

return guards
