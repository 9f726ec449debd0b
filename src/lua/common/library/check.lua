-- Checks of a library function's arguments. Each takes a position and then all the arguments,
-- because old Lua tells a nil from an argument that is not there. That is slow, so a busy function
-- tests the usual type itself, and comes here only to convert an argument or to refuse it.
local use = ...
local frames, numbers = use("errors/frames"), use("language/numbers")
local raise, wording = use("errors/raise"), use("errors/wording")
local contents = use("tables/access").contents

local type, select, format = type, select, string.format
local text, number_from, to_int, to_long = numbers.text, numbers.from, numbers.to_int, numbers.to_long

local check = {}

function check.bad_argument(position, problem)
  local _, name = frames.name(frames.collect(1)[1] or {})
  raise.message(wording.bad_argument(position, name, problem))
end

local function wrong_type(expected, position, ...)
  local found = select("#", ...) < position and "no value" or type((select(position, ...)))
  check.bad_argument(position, wording.wrong_type(expected, found))
end

function check.any(position, ...)
  if select("#", ...) < position then check.bad_argument(position, wording.no_value) end
  return (select(position, ...))
end

function check.string(position, ...)
  local value = select(position, ...)
  return type(value) == "string" and value or text(value) or wrong_type("string", position, ...)
end

function check.number(position, ...)
  local value = select(position, ...)
  return type(value) == "number" and value or number_from(value) or wrong_type("number", position, ...)
end

function check.int(position, ...)
  local value = select(position, ...)
  return to_int(type(value) == "number" and value or check.number(position, ...))
end

function check.long(position, ...)
  local value = select(position, ...)
  return to_long(type(value) == "number" and value or check.number(position, ...))
end

function check.table(position, ...)
  local value = select(position, ...)
  return type(value) == "table" and value or wrong_type("table", position, ...)
end

-- A table, for raw access.
function check.contents(position, ...)
  local value = position == 1 and ... or select(position, ...)
  return contents(type(value) == "table" and value or check.table(position, ...))
end

function check.callback(position, ...)
  local value = select(position, ...)
  return type(value) == "function" and value or wrong_type("function", position, ...)
end

-- The result of `test`, or `default` if the argument is not there.
function check.optional(test, default, position, ...)
  if select("#", ...) < position then return default end
  return test(position, ...)
end

-- An error of `io` or `os`, as Lua 5.4 words it. `position` is that of the argument, if any.
function check.modern_error(problem, position)
  local list = frames.collect(2)
  local callee, caller = list[1] or {}, list[2]
  if position then
    local name = select(2, frames.name(callee)) or "?"
    position = callee.is_method and position - 1 or position
    local culprit = position == 0 and "calling '" .. name .. "' on bad self"
      or format("bad argument #%d to '%s'", position, name)
    problem = culprit .. " (" .. problem .. ")"
  end
  if caller and caller.role == "modern" then
    problem = format("%s:%d: ", debug.getinfo(caller.func, "S").short_src, caller.line) .. problem
  end
  raise.message(problem)
end

-- Raises the error for a native's fault.
use("links").raise = function(era, problem, position, found)
  if era == "legacy" then problem = wording.natives[problem] or problem end
  if era == "modern" then
    check.modern_error(found and problem .. " expected, got " .. found or problem, position)
  elseif position then
    check.bad_argument(position, found and wording.wrong_type(problem, found) or problem)
  end
  raise.message(problem)
end

return check
