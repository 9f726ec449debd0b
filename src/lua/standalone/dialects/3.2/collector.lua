-- Lua 3.2's `collectgarbage`. Migrated code has no `gc` method.
local use = ...
local check = use("library/check")

local library = {}

-- Returns a measure of what was freed.
function library.collectgarbage(...)
  check.optional(check.int, 0, 1, ...)
  local before = collectgarbage("count")
  collectgarbage()
  return math.max(math.floor((before - collectgarbage("count")) * 16), 0)
end

return { library = library }
