-- The values that the shared parts expect from their surroundings.
local function anchor() return _G, debug end

return {
  -- Old Lua's result for success is a userdata. Lua 5 can make one in these two ways only.
  success = newproxy and newproxy() or debug.upvalueid(anchor, 1),
  handle_metatable = getmetatable(io.stdout),
}
