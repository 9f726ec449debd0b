-- Keeps Lua 5 scripts from displacing the hook that watches the limits: the backend has only one, and
-- compiled code would not call it. The libraries of a host's own state are the host's to guard.
local use = ...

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
