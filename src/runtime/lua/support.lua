-- What compiled code calls. It reaches these through locals that no script can name.
local use = ...
local constructors, numbers, operators, raise = use("constructors"), use("numbers"), use("operators"), use("raise")
local step = use("order/traversal").step

local type, unpack, huge = type, table.unpack, math.huge

local support = {
  environment = use("variables").environment,
  table = setmetatable, shape = constructors.shape, build = constructors.build, arguments = constructors.arguments,
  concat2 = operators.concat2, concat3 = operators.concat3, concat4 = operators.concat4, join = operators.join,
  power = operators.pow,
  pack = table.pack,
}

-- Keeps `return f()` from being a tail call.
function support.pass(...)
  return ...
end

function support.unpack(results)
  return unpack(results, 1, results.n)
end

-- `object:name`, for a name that cannot follow a colon.
function support.bind(object, name)
  local method = object[name]
  return function(...) return method(object, ...) end
end

function support.pairs(t)
  if type(t) ~= "table" then raise.message("`for' table must be a table") end
  return step, t, nil
end

local function loop_number(value, role)
  local number = numbers.from(value)
  if not number then raise.message("`for' " .. role .. " must be a number") end
  return number
end

-- A loop ends once its variable is past the limit, which is never if that is NaN.
function support.limit(value, increment)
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

function support.range(first, limit, increment)
  increment = loop_number(increment, "step")
  limit = loop_number(limit, "limit")
  return unless_past(loop_number(first, "initial value"), limit, increment), limit, increment
end

function support.advance(index, limit, increment)
  if type(index) ~= "number" then raise.message("`for' index must be a number") end
  return unless_past(index + increment, limit, increment)
end

return support
