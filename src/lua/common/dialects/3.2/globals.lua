-- Before 4.0, the globals are not a table but a list.
local use = ...
local global_list = use("language/global_list")
local check, tables, variables = use("library/check"), use("tables/access"), use("language/variables")

local library = {}
local overlay = { library = library, variables = {} }

overlay.variables.on_definition, overlay.variables.step = global_list.add, global_list.step

function library.nextvar(...)
  local name = check.any(1, ...)
  if name ~= nil and not global_list.has(name) then check.bad_argument(1, "variable name expected") end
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

return overlay
