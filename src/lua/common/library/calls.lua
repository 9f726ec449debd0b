-- Errors, and the calls that survive them. These pass results on without a tail call, which
-- would take their frame out of tracebacks and keep their return from the call hook.
local use = ...
local check, chunks, errors, library = use("library/check"), use("language/chunks"), use("errors"), use("library")
local raise, tables, tags = use("errors/raise"), use("tables/access"), use("tables/tags")
local traceback, wording = use("errors/traceback"), use("errors/wording")
local environment, SUCCESS = use("language/variables").environment, use("settings").success

local type, select, rawget, find, sub = type, select, rawget, string.find, string.sub
local contents, unpack, nil_methods = tables.contents, table.unpack, tags.methods[tags.NIL]

-- How many values there are, the first, and a list of them if there are more.
local function gather(...)
  local count = select("#", ...)
  return count, (...), count > 1 and { ... }
end

local calls = {}

-- Fewer than either backend can unpack.
calls.MAX_ARGUMENTS = 7900

function library._ERRORMESSAGE(...)
  local message = check.string(1, ...)
  local stack = traceback.text(errors.overflow)
  local alert = environment._ALERT
  if type(alert) == "function" then alert(wording.error_title .. message .. "\n" .. stack) end
end

function library.error(...)
  local message = ...
  if message == nil and select("#", ...) == 0 then raise.silently() end
  raise.message(type(message) == "string" and message or check.string(1, ...))
end

function library.assert(...)
  if ... then return end
  check.any(1, ...)
  raise.message(wording.failed_assertion(check.optional(check.string, "", 2, ...)))
end

-- A chunk that returns nothing still gives something other than nil.
function calls.chunk_results(is_done, ...)
  if not is_done then return nil, (...) end
  if select("#", ...) == 0 then return SUCCESS end
  return ...
end

function library.dofile(...)
  local count, first, all = gather(calls.chunk_results(chunks.run_file(check.optional(check.string, nil, 1, ...))))
  if count == 1 then return first end
  if count > 1 then return first, unpack(all, 2, count) end
end

function library.dostring(...)
  local source = ...
  if type(source) ~= "string" then source = check.string(1, ...) end
  if sub(source, 1, 1) == "\27" then raise.message("`dostring' cannot run pre-compiled code") end
  local name = select("#", ...) < 2 and source or check.string(2, ...)
  local count, first, all = gather(calls.chunk_results(chunks.run(source, name)))
  if count == 1 then return first end
  if count > 1 then return first, unpack(all, 2, count) end
end

-- The results of a call with the option "p".
function calls.packed()
  raise.message("deprecated option `p' in `call'")
end

calls.count = tables.length

-- The values that `call` passes on, from its table.
function calls.arguments(values)
  local count = calls.count(values)
  -- The JIT compiles these into the caller, which it cannot do with a loop or with `unpack`.
  if count == 0 then return end
  if count == 1 then return (rawget(values, 1)) end
  if count == 2 then return rawget(values, 1), (rawget(values, 2)) end
  if count == 3 then return rawget(values, 1), rawget(values, 2), (rawget(values, 3)) end
  local list = {}
  if count > calls.MAX_ARGUMENTS then raise.message("stack overflow (too many arguments)") end
  for index = 1, count do list[index] = rawget(values, index) end
  return unpack(list, 1, count)
end

function calls.swap_handler(handler)
  local previous = environment._ERRORMESSAGE
  environment._ERRORMESSAGE = handler
  return previous
end

-- The results of a call that had its own error handler.
function calls.handled_results(_, ...)
  return ...
end

local function mode_of(options)
  return { catches = find(options, "x", 1, true) ~= nil, packs = find(options, "p", 1, true) ~= nil }
end

local USUAL_MODES = { [""] = mode_of(""), x = mode_of("x"), p = mode_of("p"), xp = mode_of("xp") }

local function finish_call(mode, has_handler, previous, is_done, ...)
  local handler = has_handler and calls.swap_handler(previous)
  if is_done and mode.packs then return (calls.packed(...)) end
  if is_done and has_handler then return calls.handled_results(handler, ...) end
  if is_done then return ... end
  if not mode.catches then raise.silently() end
  return nil
end

local function start_call(f, mode, has_handler, handler, ...)
  local previous = has_handler and calls.swap_handler(handler)
  local protect = mode.catches and errors.contain or has_handler and errors.protect
  if protect then return finish_call(mode, has_handler, previous, protect(f, ...)) end
  -- The backend's own error would point at this line, and not at the script's.
  if f == nil and not nil_methods["function"] then raise.message(wording.wrong_operand("call", "nil")) end
  return finish_call(mode, false, nil, true, f(...))
end

function library.call(...)
  local given, f, t, mode, handler = select("#", ...), ...
  mode = USUAL_MODES[given < 3 and "" or mode] or mode_of(check.string(3, ...))
  if type(t) ~= "table" then check.table(2, ...) end
  local count, first, all = gather(start_call(f, mode, given >= 4, handler, calls.arguments(contents(t))))
  if count == 1 then return first end
  if count > 1 then return first, unpack(all, 2, count) end
end

return calls
