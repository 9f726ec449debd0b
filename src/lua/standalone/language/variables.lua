-- The globals. They are Lua 5's own, and the library stays out of them until a name is *shared*.
--
-- Once a script swaps the table of globals, or sets a `getglobal` or `setglobal` method, their
-- values move out of `_G`, and every access goes through a metamethod.
local use = ...
local tables, tags, step = use("tables/access"), use("tables/tags"), use("tables/traversal").step

local rawget, rawset = rawget, rawset

local variables = {
  -- The library, by name.
  initial = {},
  -- For `_INPUT` and `_OUTPUT`, the functions that `get` and `set` them.
  computed = {},
  -- The shared names, for as long as their values are in `_G`.
  is_plain = {},
}

-- `hidden` has Lua 5's own values, which code can name but the old library does not show.
local is_modern, is_shared, hidden = {}, {}, {}
for name in string.gmatch(use("dialect").lua5_globals .. " arg OLDMOON", "%S+") do
  is_modern[name], hidden[name] = true, name ~= "arg" and rawget(_G, name) or nil
end

local first_table = tables.attach_store({}, _G, tags.TABLE)
local current, store, first_store = first_table, _G, _G
local is_table_ready = false

-- The script's arguments, with their number and without the interpreter's own.
local function counted(arguments)
  if type(arguments) ~= "table" then return arguments end
  return { [0] = arguments[0], n = #arguments, table.unpack(arguments) }
end

function variables.share(name)
  if is_shared[name] or variables.computed[name] then return end
  is_shared[name], hidden[name], variables.is_plain[name] = true, nil, first_store == _G or nil
  if name == "arg" then
    rawset(first_store, name, counted(rawget(first_store, name)))
  elseif is_modern[name] or rawget(first_store, name) == nil then
    rawset(_G, name, nil)
    rawset(first_store, name, variables.initial[name])
  end
end

-- Adds a global that only code is to see.
function variables.add_hidden(name, value)
  hidden[name] = value
  if not is_table_ready then rawset(_G, name, value) end
end

function variables.raw(name)
  if variables.computed[name] then return variables.computed[name].get() end
  local value = rawget(store, name)
  if current ~= first_table or is_shared[name] or value ~= nil and not is_modern[name] then return value end
  value = variables.initial[name] or value or rawget(_G, name)
  if not rawequal(value, rawget(hidden, name)) then return value end
  return variables.initial[name]
end

local function get(_, name)
  local value = variables.raw(name)
  -- No tag has a method for the globals until they are intercepted.
  if first_store == _G then return value end
  local method = tags.methods[tags.of(value)].getglobal
  if method then return method(name, value) end
  return value
end

local function set(_, name, value)
  if variables.computed[name] then return variables.computed[name].set(value) end
  if not is_shared[name] and (is_modern[name] or variables.initial[name]) then variables.share(name) end
  if first_store ~= _G then
    local old = rawget(store, name)
    local method = tags.methods[tags.of(old)].setglobal
    if method then return method(name, old, value) end
  end
  rawset(store, name, value)
end

-- The globals as old Lua had them.
variables.environment = setmetatable({}, { __index = get, __newindex = set })

-- The same for code that was not migrated, with Lua 5's own where old Lua had none.
variables.mixed_environment = setmetatable({}, {
  __index = function(_, name)
    return current == first_table and variables.raw(name) == nil and rawget(hidden, name) or get(_, name)
  end,
  __newindex = set,
})

-- Takes Lua 5's own values out of `_G`, and leaves them to its `__index`, ahead of a host's.
local function move_hidden()
  for name, value in next, hidden do
    if not variables.initial[name] and rawequal(rawget(_G, name), value) then rawset(_G, name, nil) end
  end
  if first_store ~= _G then return end
  local metatable = debug.getmetatable(_G) or {}
  setmetatable(hidden, { __index = metatable.__index })
  metatable.__index = hidden
  debug.setmetatable(_G, metatable)
end

-- Whoever asks for the table expects the library in it, and nothing of Lua 5's.
function variables.table()
  if is_table_ready then return current end
  is_table_ready = true
  for name in next, variables.initial do
    if not is_modern[name] then variables.share(name) end
  end
  move_hidden()
  return current
end

function variables.step(_, name)
  return step(variables.table(), name)
end

function variables.intercept()
  if first_store ~= _G then return end
  first_store = {}
  for name in next, is_shared do variables.is_plain[name] = nil end
  for name, value in next, _G do
    if is_shared[name] or not is_modern[name] then
      first_store[name] = value
      rawset(_G, name, nil)
    end
  end
  store = first_store
  tables.attach_store(first_table, first_store, tags.of(first_table))
  setmetatable(_G, { __index = function(_, name) return rawget(hidden, name) or get(_, name) end, __newindex = set })
end

function variables.replace(t)
  variables.intercept()
  current, store = t, tables.contents(t)
end

-- Lua 2.5 has no globals for the current files, and its scripts are free to use their names.
function variables.hide_current_files(_)
  variables.computed = {}
end

return variables
