-- Sets the backend of a state of our own to work, once the runtime has loaded.
local use = ...
local settings = use("settings")

-- Without the -1, LuaJIT would start a cycle at once.
collectgarbage("restart", -1)

if jit and not settings.has_limits then
  -- A trace takes in the runtime's functions as well as the script's, so it needs more room.
  jit.opt.start("maxtrace=8000", "maxmcode=16384", "maxsnap=2000", "maxirconst=1000", "loopunroll=60")
  jit.on()
end
