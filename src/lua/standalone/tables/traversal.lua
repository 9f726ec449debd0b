-- `next` and `for`, in the order of `key_order`.
local use = ...
local key_order, raise, wording = use("tables/key_order"), use("errors/raise"), use("errors/wording")

local next, rawget, getmetatable = next, rawget, debug.getmetatable
local place_of, sorted = key_order.place_of, key_order.sorted

local traversal = {}

-- Plain indexing is raw in a table without a metatable, but a loop's body may give it a tag. So a loop
-- indexes plainly only until any table gets one. `taggings` counts those times, and each of `alarms` is
-- called at the next.
local taggings, alarms = 0, nil

function traversal.note_tagging()
  taggings = taggings + 1
  if not alarms then return end
  for _, alarm in next, alarms do alarm() end
  alarms = nil
end

-- The sorted keys of each table that `step` is going through, with the position `at` which it last
-- stood. False marks a table that has had any traversal.
local under_way = setmetatable({}, { __mode = "k" })

local function contents(t)
  local metatable = getmetatable(t)
  return metatable and rawget(metatable, "__store") or t
end

---The key after `key` and its value, or nothing. `key` may have been removed during the traversal.
---@param t table
---@param key any
function traversal.step(t, key)
  local metatable = getmetatable(t)
  local values = metatable and rawget(metatable, "__store") or t
  if key == nil then
    under_way[values], key = false, key_order.first(values)
    if key == nil then return end
    return key, rawget(values, key)
  end
  local keys = under_way[values]
  if keys == nil and rawget(values, key) == nil then raise.message(wording.invalid_next) end
  if not keys or keys[keys.at] ~= key then
    keys = keys and keys[place_of(keys, key)] == key and keys or sorted(values)
    keys.at, under_way[values] = place_of(keys, key), keys
  end
  for index = keys.at + 1, #keys do
    local value = rawget(values, keys[index])
    if value ~= nil then
      keys.at = index
      return keys[index], value
    end
    keys.has_gaps = true
  end
  under_way[values] = false
end

---How many items `values` has, if Lua 5 gives their keys as 1, 2, 3 and so on.
local function list_length(values)
  local count = 0
  for key in next, values do
    count = count + 1
    if key ~= count then return nil end
  end
  return count
end

local NO_LINKS, WEAK = {}, { __mode = "k" }

---An iterator over `keys` that takes the previous one, for a table without a metatable.
---@param keys SortedKeys
local function follow_links(keys)
  if keys.iterator_taggings == taggings then return keys.iterator end
  local successors = keys.successors
  local plain_successors = successors
  local function iterator(t, previous)
    local key = plain_successors[previous]
    if key then
      local value = t[key]
      if value then return key, value end
    end
    key = successors[previous]
    while key do
      local value = rawget(contents(t), key)
      if value ~= nil then return key, value end
      key, keys.has_gaps = successors[key], true
    end
  end
  alarms = alarms or setmetatable({}, WEAK)
  alarms[iterator] = function() plain_successors = NO_LINKS end
  keys.iterator, keys.iterator_taggings = iterator, taggings
  return iterator
end

---What `for` needs to go through `t`. That is faster than `step`, which has to find its place each time.
---@param t table
---@return fun(t: table, previous: any): any, any
---@return table?
---@return any
function traversal.iterate(t)
  local is_bare = not getmetatable(t)
  local values = is_bare and t or contents(t)
  local last = list_length(values)
  local keys = not last and sorted(values)
  under_way[values] = false
  if is_bare and keys and keys.successors and keys.is_plain then return follow_links(keys), t, keys end
  local at, taggings_then = 0, is_bare and taggings
  last = last or #keys
  return function()
    while at < last do
      local key = at + 1
      at = key
      if keys then key = keys[key] end
      local value
      if taggings == taggings_then then value = t[key] else value = rawget(contents(t), key) end
      if value ~= nil then return key, value end
      if keys then keys.has_gaps = true end
    end
  end
end

return traversal
