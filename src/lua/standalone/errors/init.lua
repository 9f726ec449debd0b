-- Protected calls. Old Lua passes a message to `_ERRORMESSAGE`, and unwinds with only a status.
local use = ...
local backend_errors, raise = use("errors/backend"), use("errors/raise")
local variables, wording = use("language/variables"), use("errors/wording")

local errors = { RUN = "run-time error", FILE = "file error", SYNTAX = "syntax error" }

-- The stack at the error that is being reported.
errors.overflow = nil

-- An error in the handler goes to the handler, until it is plain that this has no end.
local MAX_NESTED_REPORTS = 16
local nested_reports, protected_calls = 0, 0

function errors.handler()
  return variables.raw("_ERRORMESSAGE")
end

function errors.report(message, stack)
  local handler = errors.handler()
  if type(handler) ~= "function" or nested_reports == MAX_NESTED_REPORTS then return end
  nested_reports, errors.overflow = nested_reports + 1, stack
  errors.protect(handler, message)
  nested_reports, errors.overflow = nested_reports - 1, nil
end

local OWN_SOURCE = debug.getinfo(1, "S").source

-- Errors that the runtime's own rewording never meets, because compiled code cannot raise them.
local SYNONYMS = {
  { "attempt to concatenate", "attempt to concat" },
  { "attempt to %a+ a '%a+' with a '%a+'$", "attempt to perform arithmetic on a string value" },
  { "FILE%*", "userdata" },
  { " %(field 'integer index'%)$", "" },
  { "bad 'for' (%a[%a ]*) %(number expected.*", "'for' %1 must be a number" },
  { "'for' ([ls]%a+ must)", "`for' %1" },
}

local function on_error(value)
  if value == raise.SILENT then return value end
  local message, info = tostring(value), debug.getinfo(2, "Sf")
  if value ~= raise.last and string.find(message, "stack overflow") then
    message = wording.stack_overflow
  elseif value ~= raise.last then
    for _, synonym in ipairs(SYNONYMS) do message = string.gsub(message, synonym[1], synonym[2]) end
    message = backend_errors.reword(message, info.func, info.source ~= OWN_SOURCE and "script")
  end
  return { message = message, stack = debug.traceback("", 2) }
end

local function finish(is_done, ...)
  protected_calls = protected_calls - 1
  if is_done then return true, ... end
  local failure = ...
  if type(failure) ~= "table" then failure = { message = tostring(failure) } end
  if failure ~= raise.SILENT then errors.report(failure.message, failure.stack) end
  return false, errors.RUN
end

-- Returns true and the results, or false and a status.
function errors.protect(f, ...)
  local arguments = table.pack(...)
  protected_calls = protected_calls + 1
  return finish(xpcall(function() return f(table.unpack(arguments, 1, arguments.n)) end, on_error))
end
errors.contain = errors.protect

-- Outside our calls, only the library's own errors can reach a script's handler.
local raise_message = raise.message
function raise.message(message)
  local has_own_handler = not use("errors/frames").library[errors.handler() or false]
  if protected_calls == 0 and has_own_handler then errors.report(message) end
  raise_message(message)
end

return errors
