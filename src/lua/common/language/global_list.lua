-- Before 4.0, the globals are not a table but a list, in the order of their definition.
local use = ...
local variables = use("language/variables")

-- Lua 3.1 and 3.2 start at the newest.
local global_list = { direction = -1 }

local names, positions = {}, {}

function global_list.add(name)
  if not positions[name] then names[#names + 1], positions[name] = name, #names + 1 end
end

function global_list.has(name)
  return positions[name] ~= nil
end

function global_list.step(_, name)
  local position = name and positions[name] or global_list.direction < 0 and #names + 1 or 0
  repeat
    position = position + global_list.direction
  until not names[position] or variables.raw(names[position]) ~= nil
  if not names[position] then return nil end
  return names[position], variables.raw(names[position])
end

return global_list
