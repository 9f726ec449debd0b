-- Protected calls. Old Lua passes a message to `_ERRORMESSAGE` where the error happens, and then unwinds with
-- only a status. So does this, and thus the stack is looked at only if the handler shows it.
local use = ...
local backend_errors, frames, raise = use("errors/backend"), use("errors/frames"), use("errors/raise")
local position, traceback = use("errors/position"), use("errors/traceback")
local variables, wording = use("language/variables"), use("errors/wording")

local type, rawget, xpcall, globals, jit = type, rawget, xpcall, _G, jit
local is_plain, SILENT = variables.is_plain, raise.SILENT

-- Lua 5.1's passes no arguments.
if not select(2, xpcall(function(argument) return argument end, type, true)) then
  local stock = xpcall
  function xpcall(f, handler, ...)
    local arguments = table.pack(...)
    return stock(function() return f(table.unpack(arguments, 1, arguments.n)) end, handler)
  end
end

local errors = { RUN = "run-time error", FILE = "file error", SYNTAX = "syntax error" }

-- The traceback of a stack that overflowed, which is gone by the time that there is room to report it.
errors.overflow = nil

-- An error in the handler goes to the handler, until it is plain that this has no end.
local MAX_NESTED_REPORTS = 16
local nested_reports = 0

function errors.handler()
  return is_plain._ERRORMESSAGE and rawget(globals, "_ERRORMESSAGE") or variables.raw("_ERRORMESSAGE")
end

local on_error

---Reports what `xpcall` has caught, if `on_error` had no room to.
local function report_late(failure)
  if type(failure) ~= "table" then failure = { message = tostring(failure) } end
  errors.report(failure.message, failure.stack)
end

function errors.report(message, stack)
  local handler, depth, nested = errors.handler(), position.protected_calls, nested_reports
  if type(handler) ~= "function" or nested == MAX_NESTED_REPORTS then return end
  position.protected_calls, nested_reports, errors.overflow = depth + 1, nested + 1, stack
  local is_done, failure = xpcall(handler, on_error, message)
  if not is_done and failure ~= SILENT then report_late(failure) end
  position.protected_calls, nested_reports, errors.overflow = depth, nested, nil
end

-- Errors that the runtime's own rewording never meets, because compiled code cannot raise them.
local SYNONYMS = {
  { "attempt to concatenate", "attempt to concat" },
  { "attempt to %a+ a '%a+' with a '%a+'$", "attempt to perform arithmetic on a string value" },
  { "FILE%*", "userdata" },
  { " %(field 'integer index'%)$", "" },
  { "bad 'for' (%a[%a ]*) %(number expected.*", "'for' %1 must be a number" },
  { "'for' ([ls]%a+ must)", "`for' %1" },
}

function on_error(value)
  if value == SILENT then return value end
  local message = value
  if value ~= raise.last or value == nil then
    local info = debug.getinfo(2, "Sf")
    message = tostring(value)
    if string.find(message, "stack overflow") then
      return { message = wording.stack_overflow, stack = traceback.capture() }
    end
    for _, synonym in ipairs(SYNONYMS) do message = string.gsub(message, synonym[1], synonym[2]) end
    message = backend_errors.reword(message, info.func, info.source ~= position.OWN_SOURCE and "script")
  end
  -- LuaJIT calls no handler while another is running, unless an error has been caught since.
  if jit then pcall(error) end
  errors.report(message)
  return SILENT
end

local function finish(depth, nested, is_done, ...)
  position.protected_calls, nested_reports = depth, nested
  if is_done then return true, ... end
  if ... ~= SILENT then report_late((...)) end
  return false, errors.RUN
end

-- Returns true and the results, or false and a status.
function errors.protect(f, ...)
  local depth = position.protected_calls
  position.protected_calls = depth + 1
  return finish(depth, nested_reports, xpcall(f, on_error, ...))
end
errors.contain = errors.protect

-- Outside our calls, only the library's own errors can reach a script's handler.
function position.on_unprotected(message)
  if not frames.library[errors.handler() or false] then errors.report(message) end
end

return errors
