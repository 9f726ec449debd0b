-- Lets compiled code call the busiest natives through LuaJIT's FFI, so that a loop that uses them is
-- compiled in one piece. The interpreter is slow at the FFI, and so makes the ordinary call.
local use = ...
local links, natives = use("links"), use("natives")

local select, setupvalue = select, debug.setupvalue

-- To the JIT, a local that no code assigns is a constant. This one is set from outside while a trace
-- is recorded, and so it stays set in compiled code only.
local IS_COMPILED = false

-- The `...` keeps the JIT from compiling this function by itself.
local function is_compiled(...) -- luacheck: no unused args
  return IS_COMPILED
end

-- Scripts that never get hot never load these. Loading them must not flush the traces, as setting a type's
-- metatable would: LuaJIT does not expect that while it starts one.
local attempts

jit.attach(function(event)
  if event == "start" and not attempts then attempts = use("direct/exchange") end
  setupvalue(is_compiled, 1, event == "start")
end, "trace")

-- This does as little as it can, because the JIT takes no upvalue for a constant in code that many
-- closures share.
---@param name string
---@param ordinary function
local function with_direct_call(name, ordinary)
  return function(...)
    if not is_compiled() then return ordinary(...) end
    local attempt = attempts[name]
    local count, a, b, c, d, e, f, g, h = attempt.run(attempt.address, select("#", ...), ...)
    if count == 1 then return a end
    if count == 2 then return a, b end
    if count == 3 then return a, b, c end
    if count == 4 then return a, b, c, d end
    if count == 5 then return a, b, c, d, e end
    if count == 6 then return a, b, c, d, e, f end
    if count == 7 then return a, b, c, d, e, f, g end
    if count == 8 then return a, b, c, d, e, f, g, h end
    if count == 0 then return end
    return ordinary(...)
  end
end

-- The tail call leaves the native's frame in place of the wrapper's, which is the function that scripts know.
links.wrappers = {}

for name in next, use("settings").direct.natives do
  local group = natives.legacy[name] and natives.legacy or natives.internal
  local wrapper = with_direct_call(name, group[name])
  links.wrappers[group[name]], group[name] = wrapper, wrapper
end
