-- A script's line hook and call hook. Calls are seen through the backend's hook. Lines come
-- from the marks in debugged code (see `compile/trace.rs`), and from the backend's hook only for
-- files that were compiled before anything asked for debugging.
local use = ...
local chunks, frames, links, settings = use("language/chunks"), use("errors/frames"), use("links"), use("settings")
local ZERO, marks_lines = use("language/numbers").ZERO, use("dialect").marks_lines

local next, error, getinfo, sethook, xpcall = next, error, debug.getinfo, debug.sethook, xpcall

local hooks = { line = nil, call = nil }

-- No hook runs inside a hook.
local is_busy = false

local function run(hook, ...)
  is_busy = true
  local is_done, failure = xpcall(hook, use("errors").on_error, ...)
  is_busy = false
  if not is_done then error(failure, 0) end
end

-- Lua 4.0 tells of a return only if it has told of the call.
local open_calls = 0

local function announce(event, info)
  local role = frames.role_of(info)
  if not hooks.call or role == nil or role == "part" or role == "C" then return end
  if event == "return" and open_calls == 0 and not marks_lines then return end
  open_calls = open_calls + (event == "call" and 1 or -1)
  run(hooks.call, use("library/debug").call_hook_arguments(event, frames.describe(info, role)))
end
frames.call_hooks[announce] = true

local function on_event(event, line)
  if is_busy then return end
  local info = getinfo(2, "Sf")
  if event == "line" then
    if hooks.line and (chunks.plain_files[info.source] or frames.role_of(info) == "modern") then
      run(hooks.line, line + ZERO)
    end
  elseif event ~= "return" then
    -- A native's wrapper has told of the call already.
    if not (links.wrappers and links.wrappers[info.func]) then announce("call", info) end
  elseif info.what ~= "C" then
    announce("return", info)
  end
end

function links.on_return()
  if not is_busy then announce("return", getinfo(2, "Sf")) end
end

-- `kind` is "line" or "call". Returns the hook from before.
function hooks.set(kind, hook)
  -- The backend has one hook, and the limits need it.
  if settings.has_limits then
    return hook and use("errors/raise").message("hooks cannot be set under a time or memory limit") or nil
  end
  local previous = hooks[kind]
  hooks[kind] = hook
  if not hooks.call then open_calls = 0 end
  local needs_lines = hooks.line and (next(chunks.plain_files) or not use("dialect").is_legacy)
  local mask = (hooks.call and "cr" or "") .. (needs_lines and "l" or "")
  settings.announce_returns(hooks.call ~= nil)
  if mask == "" then sethook() else sethook(on_event, mask) end
  -- Compiled code would call no hook.
  if mask ~= "" then settings.disable_jit() elseif jit and jit.on then jit.on() end
  return previous
end

hooks.support = {}

-- Lua 4.0 watches only the calls that start while a hook is set.
function hooks.support.enter()
  return (marks_lines or hooks.line) and {} or nil
end

function hooks.support.line(at, line)
  if not at or at.line == line and not marks_lines then return end
  at.line = line
  if hooks.line and not is_busy then run(hooks.line, line + ZERO) end
end

function hooks.support.repeats(at)
  if at then at.line = nil end
end

return hooks
