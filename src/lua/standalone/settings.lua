-- The values that the common modules expect from their surroundings.
local function anchor() return _G, debug end

return {
  has_only_floats = false,
  -- Old Lua's result for success is a userdata. Lua 5 can make one in these two ways only.
  success = newproxy and newproxy() or debug.upvalueid(anchor, 1),
  handle_metatable = getmetatable(io.stdout),
}
