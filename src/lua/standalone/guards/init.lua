-- What migrated code calls where an operator, a loop or a constructor of Lua 5 means something else.
-- The files in this folder add to it, and it becomes the table that scripts call `old`.
local guards = { G = _G, pack = table.pack }

---The two parts of a constructor. The second wins where both have a key, and if it is a list of
---`length` items, even with a nil.
---@param first table
---@param second table
---@param length? integer
---@return table
function guards.merge(first, second, length)
  for index = 1, length or 0 do first[index] = nil end
  for key, value in next, second do first[key] = value end
  return first
end

---`object:name`, for a name that cannot follow a colon.
---@param object any
---@param name string
---@return function
function guards.bind(object, name)
  local method = object[name]
  return function(...) return method(object, ...) end
end

return guards
