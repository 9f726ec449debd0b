-- `next`, in the order of the table's layout.
local use = ...
local history, raise, wording = use("tables/order/history"), use("errors/raise"), use("errors/wording")
local ZERO, HAS_RAW_STORES = use("language/numbers").ZERO, use("settings").has_raw_stores

local type, next, pcall, rawget, getmetatable = type, next, pcall, rawget, debug.getmetatable
local tointeger, is_in_run, is_list, slot_of = math.tointeger, history.is_in_run, history.is_list, history.slot_of

local traversal = {}

local function entry(key, value)
  if type(key) == "number" then return key + ZERO, value end
  return key, value
end

-- Lua 5.4 stores a whole float as an integer, and its `next` knows the key only as that.
local function as_stored(key)
  return tointeger and type(key) == "number" and tointeger(key) or key
end

local function backend_step(values, key)
  key = as_stored(key)
  if key == nil or rawget(values, key) ~= nil then return entry(next(values, key)) end
  local is_known, following, value = pcall(next, values, key)
  if not is_known then raise.message(wording.invalid_next) end
  return entry(following, value)
end

-- Keys that a host or Lua 5 code stored raw have no slot. They come last.
local function unplaced_step(values, layout, key)
  if key ~= nil and key ~= layout.last_unplaced and rawget(values, key) == nil then
    raise.message(wording.invalid_next)
  end
  if not HAS_RAW_STORES then return nil end
  for following, value in next, values, as_stored(key) do
    if not slot_of(layout, following) then
      layout.last_unplaced = following
      return entry(following, value)
    end
  end
  return nil
end

local function slot_step(values, log, key)
  local layout = log.layout or history.layout(log)
  local keys, slot = layout.keys, 0
  if key ~= nil then
    slot = slot_of(layout, key)
    if not slot then return unplaced_step(values, layout, key) end
  end
  if not log.dense then history.note_index_miss(log) end
  for index = slot + 1, layout.size do
    local following = keys[index]
    if following then
      local value = rawget(values, following)
      if value ~= nil then return following, value end
    end
  end
  return unplaced_step(values, layout, nil)
end

-- A list needs no layout, unless it has keys that were stored raw.
local function list_step(values, log, key)
  if key ~= nil and not is_in_run(log, key) then return slot_step(values, log, key) end
  for following = key and key + 1 + ZERO or log.run_start, log.run_end - 1 do
    local value = rawget(values, following)
    if value ~= nil then return following, value end
  end
  if not HAS_RAW_STORES then return nil end
  for other in next, values do
    if not is_in_run(log, other) then return unplaced_step(values, history.layout(log), nil) end
  end
  return nil
end

local function any_step(t, key)
  local metatable = getmetatable(t)
  local store = metatable and rawget(metatable, "__store")
  if store then return traversal.step(store, key) end
  local log = metatable and rawget(metatable, "__history")
  if not log then return backend_step(t, key) end
  if is_list(log) then return list_step(t, log, key) end
  if not (log.layout or log.dense) and history.index_from_log(log, t) then return traversal.step(t, key) end
  return slot_step(t, log, key)
end

-- The key after `key` in the table `t`, and its value; or nil. Most steps take no search, and
-- with no loop here the JIT compiles them into the script's. The `...` keeps it from compiling
-- this function by itself, around whichever case comes first.
function traversal.step(t, key, ...) -- luacheck: no unused args
  local metatable = getmetatable(t)
  local log = metatable and rawget(metatable, "__history")
  -- The key that comes next if none was removed, nil at the end, or false if that is not known.
  local following, dense = false, log and log.dense
  if dense then
    local rank = key == nil and 0 or dense.last
    if key ~= nil and dense[rank] ~= key then rank = (dense.ranks or history.add_ranks(dense))[key] end
    if rank then following, dense.last = dense[rank + 1], rank + 1 end
  elseif log and is_list(log) and (key == nil or is_in_run(log, key)) then
    following = key and key + 1 + ZERO or log.run_start
    if following >= log.run_end then following = nil end
  end
  if following == nil and not HAS_RAW_STORES then return nil end
  local value = following and rawget(t, following)
  if value then return following, value end
  return any_step(t, key)
end

return traversal
