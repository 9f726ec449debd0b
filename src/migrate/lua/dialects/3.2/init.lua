-- Lua 3.2, as it differs from 4.0, apart from its debug library and its `gc` method.
local use = ...
local check, library, variables = use("check"), use("library"), use("variables")

local step = variables.step

for _, part in ipairs({ "wording", "tags", "operators", "globals", "library" }) do
  use("dialects/3.2/" .. part)
end

-- Nothing tells us of a new global, so each traversal first looks for them.
local last
for _, name in ipairs({ "nextvar", "foreachvar" }) do
  local traverse = library[name]
  library[name] = function(...)
    if last == nil or ... ~= last then
      for global in step do variables.on_definition(global) end
    end
    local results = table.pack(traverse(...))
    last = results[1]
    return table.unpack(results, 1, results.n)
  end
end

-- Returns a measure of what was freed.
function library.collectgarbage(...)
  check.optional(check.int, 0, 1, ...)
  local before = collectgarbage("count")
  collectgarbage()
  return math.max(math.floor((before - collectgarbage("count")) * 16), 0)
end
