-- What compiled code calls. It reaches these through locals that no script can name.
local use = ...
local constructors, numbers, operators, raise = use("constructors"), use("numbers"), use("operators"), use("raise")
local step = use("order/traversal").step

local type, sub, unpack, huge = type, string.sub, table.unpack, math.huge

local support = {
  table = setmetatable, shape = constructors.shape, build = constructors.build, arguments = constructors.arguments,
  concat2 = operators.concat2, concat3 = operators.concat3, concat4 = operators.concat4, join = operators.join,
  greater = operators.greater, power = operators.pow,
  pack = table.pack,
}

-- The globals whose names Lua 5 reserves, under names that it does not.
local environment, REAL_NAME = use("variables").environment, #(use("settings").prefix .. "global_") + 1
support.reserved = setmetatable({}, {
  __index = function(_, name) return environment[sub(name, REAL_NAME)] end,
  __newindex = function(_, name, value) environment[sub(name, REAL_NAME)] = value end,
})

-- Compiled code looks out for Ctrl-C only where it calls a function.
function support.poll() end

-- Keeps `return f()` from being a tail call.
function support.pass(...)
  return ...
end

function support.unpack(results, first)
  return unpack(results, first or 1, results.n)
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

-- Debugged code has more to call, which is loaded only for it.
return setmetatable(support, { __index = function(_, name) return use("debug/hooks").support[name] end })
