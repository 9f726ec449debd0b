-- Keeps the hook that watches the limits in force. Compiled code would call no hook, and the
-- backend has only one.
local use = ...

if jit then
  jit.off()
  jit.flush()
end

-- The libraries of a host's own state are the host's to guard.
if not use("settings").owns_state then return end

local function refuse()
  error("not allowed under a time or memory limit", 2)
end

if rawget(_G, "jit") then _G.jit.on = refuse end
if type(rawget(_G, "debug")) == "table" then _G.debug.sethook = refuse end

-- A handler would run inside the hook that stops the script, where no hook can stop it.
function _G.xpcall(f, handler, ...)
  if type(handler) ~= "function" then return xpcall(f, handler, ...) end
  return xpcall(f, function(problem)
    if rawequal(problem, use("settings").halt) then return problem end
    return handler(problem)
  end, ...)
end
