-- Shares LuaJIT's profiler with Lua 5 code. Ctrl-C needs it running, and checking at every line, to
-- get out of compiled code: see `prepare_to_wake` in `vm/backend.rs`.
local NAME = "jit.profile"

local function share(profile, restart)
  local start, stop = profile.start, profile.stop
  function profile.start(mode, callback)
    if type(callback) ~= "function" then return start(mode, callback) end
    stop()
    start((mode or "") .. "l", callback)
  end
  function profile.stop()
    stop()
    restart()
  end
  return profile
end

return function(restart)
  local registry = debug.getregistry()
  local profile, open = (registry._LOADED or {})[NAME], (registry._PRELOAD or {})[NAME]
  if profile then
    share(profile, restart)
  elseif open then
    registry._PRELOAD[NAME] = function() return share(open(), restart) end
  end
end
