-- Raw access to tables, and their tags.
--
-- `gettable` and `settable` methods fire for keys that are present, and metamethods do not. So a
-- table that has such a method becomes a *proxy*: its contents move to a store, and it stays empty.
local use = ...
local metatables, raise = use("tables/metatables"), use("errors/raise")
local tags, wording = use("tables/tags"), use("errors/wording")
local step, weak_list = use("tables/traversal").step, use("tables/weak_list")
local numbers, HAS_RAW_STORES = use("language/numbers"), use("settings").has_raw_stores

local type, next, rawget, rawset = type, next, rawget, rawset
local getmetatable, setmetatable, maxn = debug.getmetatable, setmetatable, table.maxn
local methods, to_int = tags.methods, numbers.to_int

local tables = {}

-- The table that holds `t`'s values.
local function contents(t)
  local metatable = getmetatable(t)
  return metatable and rawget(metatable, "__store") or t
end
tables.contents = contents

-- Sets a value in such a table, past any tag method or Lua 5 metamethod, and keeps the order.
local function put(values, key, value)
  local metatable = getmetatable(values)
  if not metatable or rawget(metatable, "__history") then
    values[key] = value
  else
    rawset(values, key, value)
  end
end
tables.put = put

-- If the last key that a list was given still has a value, only a key stored raw could be larger.
local function largest_key(values)
  local metatable = getmetatable(values)
  local log = metatable and rawget(metatable, "__history")
  if log and log.count == 0 and log.keys and not HAS_RAW_STORES then
    local last = #values
    if last > 0 and last == log.run_end - 1 then return last end
  end
  if maxn then return (maxn(values)) end
  local largest = 0
  for key in next, values do
    if key == largest + 1 or type(key) == "number" and key > largest then largest = key end
  end
  return largest
end

-- The field `n`, or else the largest numeric key.
function tables.exact_length(values)
  local length = rawget(values, "n")
  return type(length) == "number" and length or largest_key(values)
end

function tables.length(values)
  local length = rawget(values, "n")
  return to_int(type(length) == "number" and length or largest_key(values))
end

local function proxy_get(t, key)
  local metatable = getmetatable(t)
  local own = methods[metatable.__tag]
  if own.gettable then return own.gettable(t, key) end
  if key == nil then raise.message(wording.nil_index) end
  local value = rawget(metatable.__store, key)
  if value == nil and own.index then return own.index(t, key) end
  return value
end

local function proxy_set(t, key, value)
  local metatable = getmetatable(t)
  local method = methods[metatable.__tag].settable
  if method then return method(t, key, value) end
  put(metatable.__store, key, value)
end

-- Lua 5 code sees through a proxy.
local function proxy_pairs(t) return step, t, nil end
local function proxy_length(t) return #getmetatable(t).__store end

-- Makes the empty table `t` show the values in `store`.
function tables.attach_store(t, store, tag)
  local metatable = {
    __store = store, __index = proxy_get, __newindex = proxy_set, __pairs = proxy_pairs, __len = proxy_length,
    __tag = tag,
  }
  return setmetatable(t, metatables.register(metatable, tag))
end

-- A loop would keep the JIT from compiling the caller.
local function move(t, store, key, value)
  if key == nil then return store end
  store[key] = value
  rawset(t, key, nil)
  return move(t, store, next(t, key))
end

-- Returns a new table with `t`'s values, and leaves `t` empty.
function tables.move_out(t)
  return move(t, {}, next(t))
end

-- Whether `t` has a metatable from Lua 5 code, which is not ours to replace.
function tables.is_foreign(t)
  local metatable = getmetatable(t)
  return metatable ~= nil and rawget(metatable, "__tag") == nil
end

function tables.make_proxy(t)
  if contents(t) == t then
    tables.attach_store(t, setmetatable(tables.move_out(t), getmetatable(t)), tags.of(t))
  end
end

-- For each tag, the tables that were given it, for the methods that it may get later.
local tagged = {}

-- Calls `visit` with each table that was given `tag`, and still has it.
function tables.each_with_tag(tag, visit)
  if not tagged[tag] then return end
  weak_list.each(tagged[tag], function(member)
    if tags.of(member) == tag then visit(member) end
  end)
end

function tables.set_tag(t, tag)
  local metatable = getmetatable(t)
  if metatable and metatable.__tag == tag then return end
  tagged[tag] = tagged[tag] or weak_list.new()
  weak_list.add(tagged[tag], t)
  if metatable and metatable.__store then return tables.attach_store(t, metatable.__store, tag) end
  setmetatable(t, metatable and metatables.retagged(metatable, tag) or metatables.untracked(tag))
  if methods[tag].gettable or methods[tag].settable then tables.make_proxy(t) end
end

return tables
