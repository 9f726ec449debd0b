-- Protected calls. Old Lua passes a message to `_ERRORMESSAGE` where the error happens, with
-- the stack still there, and then unwinds with only a status.
local use = ...
local backend_errors, frames, raise = use("errors/backend"), use("errors/frames"), use("errors/raise")
local variables, wording = use("language/variables"), use("errors/wording")
local settings, is_legacy = use("settings"), use("dialect").is_legacy
local HALT = settings.halt

local type, error, pcall, xpcall, tostring = type, error, pcall, xpcall, tostring
local find, sub = string.find, string.sub
local getinfo, getmetatable = debug.getinfo, debug.getmetatable

local errors = {
  RUN = "run-time error", FILE = "file error", SYNTAX = "syntax error",
  MEMORY = "memory error", HANDLER = "error in error handling",
}

-- The last error that was reported: its `message`, the `stack` or the `source` and `line`, and any `cause`
-- from the host. Or else just the host's copy of one that it has `rethrown`.
errors.last = nil

-- A snapshot of a stack that overflowed, which is gone by the time that there is room to report it.
errors.overflow = nil

-- The value of an error that has been dealt with: `{ status = … }`, and maybe `overflow`.
local Failure = {}

local failures = {}

---@param status string
function errors.failure(status)
  failures[status] = failures[status] or setmetatable({ status = status }, Failure)
  return failures[status]
end

-- An error in the handler goes to the handler, until it is plain that this has no end.
local MAX_NESTED_REPORTS = 16
local nested_reports = 0

setmetatable(HALT, { __tostring = function() return "the script has exited" end })

function errors.handler()
  return variables.raw("_ERRORMESSAGE")
end

-- If the script has been halted, any native goes on with that.
errors.continue_halt = use("natives").internal.is_open

local function is_overflow(value)
  return type(value) == "string" and value ~= raise.last and sub(value, -#"stack overflow") == "stack overflow"
end

-- Whether `xpcall` caught a stack overflow that has not been reported yet.
local function has_overflowed(failure)
  return getmetatable(failure) == Failure and failure.overflow or is_overflow(failure)
end

-- LuaJIT calls no message handler while another is running, unless an error has been caught since.
local function allow_handlers()
  if not settings.clear_status() then pcall(error) end
end

-- Takes such an error. Returns `status`, or `errors.HANDLER`.
function errors.report(report, status)
  local handler = errors.handler()
  if type(handler) == "function" then
    if nested_reports == MAX_NESTED_REPORTS then return errors.HANDLER end
    nested_reports = nested_reports + 1
    allow_handlers()
    local is_done, failure = xpcall(handler, errors.on_error, report.message)
    nested_reports = nested_reports - 1
    local has_no_room = report.message == wording.stack_overflow and has_overflowed(failure)
    if not is_done and (has_no_room or errors.status_of(failure) == errors.HANDLER) then status = errors.HANDLER end
  end
  errors.last = report
  return status
end

local function describe(value)
  local is_done, text = pcall(tostring, value)
  if not is_done then return "(error object is a " .. type(value) .. " value)" end
  if type(value) ~= "userdata" then return text end
  -- mlua wraps the error of a Rust callback in its own words and traceback.
  return (string.gsub(string.gsub(text, "\nstack traceback:.*", ""), "^runtime error: ", ""))
end

-- The message for an error that `func` has raised, or run into.
local function message_for(value, func)
  local message, role = describe(value), func and frames.role_of(getinfo(func, "Sf"))
  local is_foreign = role == "modern" or role == "C" and not find(message, "^attempt to call")
  if is_overflow(value) then return wording.stack_overflow end
  return is_legacy and not is_foreign and backend_errors.reword(message, func or error, role) or message
end

-- A loop that catches errors tends to catch the same one, and rewording takes longer than raising.
local previous = setmetatable({}, { __mode = "v" })

local function report_here(value, wants_stack)
  local message, cause = value, nil
  if type(value) == "string" and value == raise.last then
    cause = raise.cause
  else
    if type(value) ~= "string" then allow_handlers() end
    if type(value) == "userdata" then
      cause = value
      settings.detect_panic({ value })
      errors.continue_halt()
    end
    local info = getinfo(2, "f")
    local func = info and info.func
    if type(value) ~= "string" or value ~= previous.value or func ~= previous.func then
      previous.message, previous.value, previous.func = message_for(value, func), value, func
    end
    message = previous.message
  end
  local report = { message = message, stack = wants_stack and frames.snapshot() or nil, cause = cause }
  return (errors.failure(errors.report(report, errors.RUN)))
end

local function message_handler(wants_stack)
  return function(value)
    if value == HALT or value == raise.SILENT or getmetatable(value) == Failure then return value end
    -- Lua 5.4 lends a handler some C stack, of which the protected call may have none to spare.
    if is_overflow(value) and not find(value, "C stack overflow$") then
      return setmetatable({ overflow = frames.snapshot() }, Failure)
    end
    return report_here(value, wants_stack)
  end
end

errors.on_error = message_handler(true)
local on_contained_error = message_handler(false)

-- Overflows the stack unless there is room for so many calls.
local function descend(calls)
  return calls > 0 and descend(calls - 1) + 1 or 0
end

-- Takes what `xpcall` caught, and reports it if the handler had no chance to.
function errors.status_of(failure)
  if failure == HALT then error(HALT) end
  if failure == raise.SILENT then return errors.RUN end
  local is_ours = getmetatable(failure) == Failure
  if is_ours and failure.status then return failure.status end
  if failure == "not enough memory" then return errors.MEMORY end
  if not has_overflowed(failure) then return errors.HANDLER end
  -- With no room for a handler here, the overflow is left to a protected call further out.
  if not pcall(descend, 200) then error(failure, 0) end
  errors.overflow = is_ours and failure.overflow or nil
  local status = errors.report({ message = wording.stack_overflow, stack = errors.overflow }, errors.RUN)
  errors.overflow = nil
  return status
end

local function finish(is_done, ...)
  if is_done then return true, ... end
  return false, errors.status_of((...))
end

-- Returns true and the results, or false and a status.
function errors.protect(f, ...)
  return finish(xpcall(f, errors.on_error, ...))
end

-- The same for an error that goes no further, and so needs no stack for the host to see.
function errors.contain(f, ...)
  return finish(xpcall(f, on_contained_error, ...))
end

return errors
