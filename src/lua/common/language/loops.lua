-- Old Lua's `for`, where Lua 5's own loop would not do the same.
local use = ...
local numbers, raise, step = use("language/numbers"), use("errors/raise"), use("tables/traversal").step

local type, huge = type, math.huge

local loops = {}

function loops.pairs(t)
  if type(t) ~= "table" then raise.message("`for' table must be a table") end
  return step, t, nil
end

local function loop_number(value, role)
  local number = numbers.from(value)
  if not number then raise.message("`for' " .. role .. " must be a number") end
  return number
end

-- A loop ends once its variable is past the limit, which is never if that is NaN.
function loops.limit(value, increment)
  if type(value) ~= "number" then value = loop_number(value, "limit") end
  return value == value and value or increment * huge
end

-- The value of the variable for the next round, or nil. A step of zero counts as negative.
local function unless_past(index, limit, increment)
  if increment > 0 then
    if index > limit then return nil end
  elseif index < limit then
    return nil
  end
  return index
end
loops.unless_past = unless_past

function loops.range(first, limit, increment)
  increment = loop_number(increment, "step")
  limit = loop_number(limit, "limit")
  return unless_past(loop_number(first, "initial value"), limit, increment), limit, increment
end

function loops.advance(index, limit, increment)
  if type(index) ~= "number" then raise.message("`for' index must be a number") end
  return unless_past(index + increment, limit, increment)
end

return loops
