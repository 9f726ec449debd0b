-- Sets the backend of a state of our own to work, once the runtime has loaded.
local use = ...
local settings = use("settings")

-- Each cycle also goes over the runtime's own heap. So that a short script has no cycle, and a long one
-- fewer, a command's heap may always grow by so many kilobytes; more would not fit the cache. A host may
-- have too many states for that.
local MIN_GROWTH = 1024

local function pace_collector()
  collectgarbage("setpause", 100 + 100 * math.max(MIN_GROWTH / collectgarbage("count"), 1))
  getmetatable(newproxy(true)).__gc = pace_collector
end

if jit and settings.is_alone then pace_collector() end

-- Without the -1, LuaJIT would start a cycle at once.
collectgarbage("restart", -1)

-- Old Lua collects all at once too. On a small heap, that keeps the garbage within the cache.
if jit then collectgarbage("setstepmul", 1e6) end

if jit and not settings.has_limits then
  -- A trace takes in the runtime's functions as well as the script's, so it needs more room.
  jit.opt.start("maxtrace=8000", "maxmcode=16384", "maxsnap=2000", "maxirconst=1000")
  jit.opt.start("loopunroll=60", "maxside=400")
  -- Scripts leave their traces often and in many ways, and most of those ways never pay for one.
  jit.opt.start("hotexit=200")
  -- For the same reason, a trace costs a short script more than it returns.
  jit.opt.start("hotloop=3000")
  jit.on()
end
