-- The globals. Compiled code uses the backend's own global access, on one fixed environment.
--
-- At first the environment stores the values itself, and the table that scripts get from
-- `globals()` is a proxy for it. Once a script swaps the table of globals, or sets a `getglobal`
-- or `setglobal` method, the values move out, and every access goes through a metamethod.
local use = ...
local history, layout = use("tables/order/history"), use("tables/order/" .. use("dialect").layout)
local metatables = use("tables/metatables")
local links, tables, tags = use("links"), use("tables/access"), use("tables/tags")
local step = use("tables/traversal").step

local rawget, getmetatable, setmetatable = rawget, debug.getmetatable, debug.setmetatable
local methods, tag_of, put = tags.methods, tags.of, tables.put

local variables = {}

-- What a script sees until it assigns the name, and what no traversal lists: `io` and `os`.
local extras = {}
variables.extras = extras

-- Offered each new global. `host/globals.lua` takes those that a host's own table has.
function variables.assign_elsewhere()
  return false
end

local environment, first_table

-- The original makes its table of globals for this many.
local FIRST_ROOM = 10

if use("dialect").is_legacy then
  local metatable = metatables.own(history.new(layout.size_for(FIRST_ROOM)), tags.TABLE)
  local insert = metatable.__newindex
  metatable.__index = extras
  function metatable.__newindex(t, name, value)
    if variables.assign_elsewhere(name, value) then return end
    insert(t, name, value)
    extras[name] = nil
    if variables.on_definition then variables.on_definition(name) end
  end
  environment = {}
  setmetatable(environment, metatable)
  first_table = tables.attach_store({}, environment, tags.TABLE)
else
  environment, first_table = _G, _G
end

variables.environment = environment
links.environment = environment

local current, store = first_table, nil

local function use_store(values)
  if links[1] == store then links[1] = values end
  store = values
end

-- Makes `files`, rather than the globals, hold `_INPUT` and `_OUTPUT`.
function variables.hide_current_files(files)
  links[1], links.environment = files, files
end

use_store(environment)

function variables.table()
  return current
end

-- The global after `name`, and its value.
function variables.step(_, name)
  return step(current, name)
end

function variables.raw(name)
  return rawget(store, name)
end

local function get(_, name)
  local value = rawget(store, name)
  if value == nil and current == first_table then value = extras[name] end
  local method = methods[tag_of(value)].getglobal
  if method then return method(name, value) end
  return value
end

local function set(_, name, value)
  local old = rawget(store, name)
  local method = methods[tag_of(old)].setglobal
  if method then return method(name, old, value) end
  if old ~= nil or not variables.assign_elsewhere(name, value) then put(store, name, value) end
end

local first_store

---@param is_for_missing? boolean Only reading a global that has no value matters, so the others can stay.
function variables.intercept(is_for_missing)
  if first_store then return end
  if is_for_missing and first_table ~= environment then
    getmetatable(environment).__index = get
    return
  end
  first_store = tables.move_out(environment)
  setmetatable(first_store, getmetatable(environment))
  if first_table ~= environment then tables.attach_store(first_table, first_store, tag_of(first_table)) end
  setmetatable(environment, { __index = get, __newindex = set, __store = first_store })
  use_store(first_store)
end

function variables.replace(t)
  variables.intercept()
  -- If the table became a proxy only later, its values would move from under us.
  if use("dialect").is_legacy and not tables.is_foreign(t) then tables.make_proxy(t) end
  current = t
  use_store(tables.contents(t))
end

return variables
