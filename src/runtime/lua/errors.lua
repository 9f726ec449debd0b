-- Protected calls. Old Lua passes a message to `_ERRORMESSAGE` where the error happens, with
-- the stack still there, and then unwinds with only a status.
local use = ...
local backend_errors, frames, raise = use("backend_errors"), use("frames"), use("raise")
local variables, wording = use("variables"), use("wording")
local HALT, is_legacy = use("settings").halt, use("dialect").is_legacy

local type, error, pcall, xpcall, tostring, find = type, error, pcall, xpcall, tostring, string.find
local getinfo, getmetatable = debug.getinfo, debug.getmetatable

local errors = {
  RUN = "run-time error", FILE = "file error", SYNTAX = "syntax error",
  MEMORY = "memory error", HANDLER = "error in error handling",
}

-- The last error that was reported: its `message`, and the `stack` or the `source` and `line`.
errors.last = nil

-- A snapshot of a stack that overflowed, which is gone by the time that there is room to report it.
errors.overflow = nil

-- The value of an error that has been dealt with: `{ status = … }`, and maybe `overflow`.
local Failure = {}

-- An error in the handler goes to the handler, until it is plain that this has no end.
local MAX_NESTED_REPORTS = 16
local nested_reports = 0

setmetatable(HALT, { __tostring = function() return "the script has exited" end })

function errors.handler()
  return variables.raw("_ERRORMESSAGE")
end

-- Takes such an error. Returns `status`, or `errors.HANDLER`.
function errors.report(report, status)
  local handler = errors.handler()
  if type(handler) == "function" then
    if nested_reports == MAX_NESTED_REPORTS then return errors.HANDLER end
    nested_reports = nested_reports + 1
    local is_done, failure = xpcall(handler, errors.on_error, report.message)
    nested_reports = nested_reports - 1
    if not is_done and errors.status_of(failure) == errors.HANDLER then status = errors.HANDLER end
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

local function is_overflow(value)
  return type(value) == "string" and value ~= raise.last and find(value, "stack overflow$")
end

local function report_here(value)
  -- LuaJIT calls no handler while another is running, unless an error has been caught since.
  pcall(error)
  local message, info = describe(value), getinfo(2, "Sf")
  local role = info and frames.role_of(info)
  local is_foreign = role == "modern" or role == "C" and not find(message, "^attempt to call")
  if is_legacy and value ~= raise.last and not is_foreign then
    message = backend_errors.reword(message, info and info.func or error, role)
  end
  return setmetatable({ status = errors.report({ message = message, stack = frames.snapshot() }, errors.RUN) }, Failure)
end

function errors.on_error(value)
  if value == HALT or value == raise.SILENT or getmetatable(value) == Failure then return value end
  if is_overflow(value) then return setmetatable({ overflow = frames.snapshot() }, Failure) end
  return report_here(value)
end

-- Takes what `xpcall` caught, and reports it if the handler had no chance to.
function errors.status_of(failure)
  if failure == HALT then error(HALT) end
  if failure == raise.SILENT then return errors.RUN end
  local is_ours = getmetatable(failure) == Failure
  if is_ours and failure.status then return failure.status end
  if failure == "not enough memory" then return errors.MEMORY end
  if not is_ours and not is_overflow(failure) then return errors.HANDLER end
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

return errors
