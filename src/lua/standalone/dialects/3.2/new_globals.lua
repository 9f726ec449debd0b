-- Nothing tells us of a new global, so each traversal of Lua 3's list of them first looks for those.
local use = ...
local variables, step = use("language/variables"), use("tables/traversal").step

local library, newer = {}, use("library/overlays").inherited()

local last
for _, name in ipairs({ "nextvar", "foreachvar" }) do
  local traverse = newer[name]
  library[name] = function(...)
    if last == nil or ... ~= last then
      for global in step, variables.table() do variables.on_definition(global) end
    end
    local results = table.pack(traverse(...))
    last = results[1]
    return table.unpack(results, 1, results.n)
  end
end

return { library = library }
