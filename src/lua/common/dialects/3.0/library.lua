-- The basic functions that Lua 3.0 has otherwise than 3.1.
local use = ...
local calls, check, chunks = use("library/calls"), use("library/check"), use("language/chunks")
local internal, numbers, raise = use("natives").internal, use("language/numbers"), use("errors/raise")
local variables, step, pass = use("language/variables"), use("tables/traversal").step, use("language/support").pass

local select, type, unpack = select, type, table.unpack

local library, newer = {}, use("library/overlays").inherited()
local overlay = { library = library, events = {} }

library._VERSION = "Lua 3.0"

overlay.global_list = { direction = 1 }

-- A table or a function shows only its type.
function library.tostring(value)
  return (type(value) == "table" or type(value) == "function") and type(value) or (newer.tostring(value))
end

-- Each value gets a line, whatever the global `tostring` is.
function library.print(...)
  local tostring = use("library").tostring
  for position = 1, select("#", ...) do internal.print(tostring((select(position, ...))), "\n") end
end

function library.type(...)
  if select("#", ...) == 0 then check.bad_argument(1, "no argument") end
  return pass(newer.type(...))
end

function library.tonumber(value)
  value = numbers.from(value)
  if value then return value end
end

function library.error(message)
  raise.message(numbers.text(message) or "(no message)")
end

local function unless_finished(key, value)
  if key ~= nil then return key, value end
end

function library.next(...)
  return pass(unless_finished(step(check.table(1, ...), check.any(2, ...))))
end

function library.nextvar(...)
  local name = ... ~= nil and check.string(1, ...) or nil
  if name then variables.on_definition(name) end
  return pass(unless_finished(variables.step(nil, name)))
end

function library.settag(...)
  newer.settag(...)
end

local function check_handler(position, handler, problem)
  if handler ~= nil and type(handler) ~= "function" then check.bad_argument(position, problem) end
  return handler
end

function overlay.events.check_method(_, _, method)
  return check_handler(3, method, "function expected")
end

function library.seterrormethod(handler)
  return (calls.swap_handler(check_handler(1, handler, "function expected")))
end

local function restoring(handler, ...)
  calls.swap_handler(handler)
  return ...
end

-- The second argument is the error handler for the chunk.
function library.dostring(...)
  local source, handler = check.string(1, ...), select(2, ...)
  if select("#", ...) < 2 then return pass(calls.chunk_results(chunks.run(source, source))) end
  local previous = calls.swap_handler(check_handler(2, handler, "must be a valid error handler"))
  return pass(restoring(previous, calls.chunk_results(chunks.run(source, source))))
end

-- It reads its table through tag methods, and catches no errors.
function library.call(...)
  local packs = check.optional(check.string, "", 3, ...) == "pack"
  local f, t = check.callback(1, ...), check.table(2, ...)
  local count, values = numbers.from(t.n), {}
  for index = 1, math.min(count or math.huge, calls.MAX_ARGUMENTS) do
    values[index] = t[index + numbers.ZERO]
    if not count and values[index] == nil then break end
  end
  count = count and numbers.to_int(count) or #values
  if count >= calls.MAX_ARGUMENTS then raise.message("argument list too long in function `call'") end
  if packs then return (calls.packed(f(unpack(values, 1, count)))) end
  return pass(f(unpack(values, 1, count)))
end

return overlay
