-- Before 4.0, the globals are not a table but a list, which in 3.1 and 3.2 starts at the newest.
local use = ...
local check, library, tables, variables = use("check"), use("library"), use("tables"), use("variables")

local globals = { direction = -1 }

local names, positions = {}, {}

function variables.on_definition(name)
  if not positions[name] then names[#names + 1], positions[name] = name, #names + 1 end
end

function variables.step(_, name)
  local position = name and positions[name] or globals.direction < 0 and #names + 1 or 0
  repeat
    position = position + globals.direction
  until not names[position] or variables.raw(names[position]) ~= nil
  if not names[position] then return nil end
  return names[position], variables.raw(names[position])
end

function library.nextvar(...)
  local name = check.any(1, ...)
  if name ~= nil and not positions[name] then check.bad_argument(1, "variable name expected") end
  local following, value = variables.step(nil, name)
  if not following then return nil end
  return following, value
end

function library.foreachvar(...)
  local visit = check.callback(1, ...)
  for name, value in variables.step do
    local result = visit(name, value)
    if result ~= nil then return result end
  end
end

function library.setglobal(...)
  local name, value = check.string(1, ...), check.any(2, ...)
  variables.environment[name] = value
  return value
end

function library.rawgetglobal(...)
  return (variables.raw(check.string(1, ...)))
end

function library.rawsetglobal(...)
  local name, value = check.string(1, ...), check.any(2, ...)
  tables.put(tables.contents(variables.table()), name, value)
  return value
end

return globals
