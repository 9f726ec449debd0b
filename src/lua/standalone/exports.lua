-- Returns the table that scripts call `old`: the guards, and the dialect's library.
local use = ...
local dialect, old, position = use("dialect"), use("guards"), use("errors/position")

-- A tree gets only those of these parts that it needs. The library has to come first, for its overlays.
for name in string.gmatch("library/exports guards/loops guards/numbers guards/operators", "%S+") do use(name) end
use("language/string_arithmetic")

local metatable = getmetatable(old) or {}
local lookup = metatable.__index

function metatable.__index(_, name)
  if type(name) == "string" and string.find(" " .. dialect.omitted .. " ", " " .. name .. " ", 1, true) then
    local advice = "run `oldmoon migrate --write` on all the scripts that load it"
    error(position.placed("`" .. name .. "' is not in this copy of the support module: " .. advice), 0)
  end
  return lookup and lookup(old, name)
end

return setmetatable(old, metatable)
