-- `next`, in the order of the table's layout.
local use = ...
local history, raise, wording = use("order/history"), use("raise"), use("wording")
local ZERO = use("numbers").ZERO

local type, next, pcall, rawget, getmetatable = type, next, pcall, rawget, debug.getmetatable
local tointeger = math.tointeger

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
  local slots = layout.slots
  for following, value in next, values, as_stored(key) do
    if not slots[following] then
      layout.last_unplaced = following
      return entry(following, value)
    end
  end
  return nil
end

-- The key after `key` in the table `t`, and its value; or nil.
function traversal.step(t, key)
  local metatable = getmetatable(t)
  local store = metatable and rawget(metatable, "__store")
  if store then t, metatable = store, getmetatable(store) end
  local log = metatable and rawget(metatable, "__history")
  if not log then return backend_step(t, key) end

  local layout = log.layout or history.layout(log)
  local keys, slot = layout.keys, 0
  if key ~= nil then
    slot = layout.slots[key]
    if not slot then return unplaced_step(t, layout, key) end
  end
  for index = slot + 1, layout.size do
    local following = keys[index]
    if following then
      local value = rawget(t, following)
      if value ~= nil then return following, value end
    end
  end
  return unplaced_step(t, layout, nil)
end

return traversal
