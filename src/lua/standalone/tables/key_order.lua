-- The order of a table's keys, which is the same on every run: numbers going up, so that lists keep theirs,
-- then strings, then the rest. Old Lua's own order followed from a history that Lua 5 does not keep.
--
-- A table's sorted keys are kept for its next traversal, which only has to see what has changed.
local type, next, rawget, floor = type, next, rawget, math.floor

local RANKS, WEAK = { number = 1, string = 2 }, { __mode = "k" }

-- Up to this many new keys are put among the old ones, and more are sorted with them.
local MAX_INSERTIONS = 16

---Traversals keep notes of their own in it too.
---@class SortedKeys
---@field [integer] any
---@field is_plain boolean They are all numbers and strings.
---@field successors? table From the table's second traversal on.
---@field has_gaps? boolean

local key_order = {}

local serials, last_serial = setmetatable({}, WEAK), 0

local function serial(key)
  if not serials[key] then serials[key], last_serial = last_serial + 1, last_serial + 1 end
  return serials[key]
end

local function precedes(a, b)
  local rank_a, rank_b = RANKS[type(a)], RANKS[type(b)]
  if rank_a ~= rank_b then return (rank_a or 3) < (rank_b or 3) end
  if rank_a then return a < b end
  return serial(a) < serial(b)
end

---How many of the sorted `keys` do not come after `key`.
---@param keys any[]
---@param key any
---@return integer
function key_order.place_of(keys, key)
  local low, high = 0, #keys
  while low < high do
    local middle = floor((low + high + 1) / 2)
    if precedes(key, keys[middle]) then high = middle - 1 else low = middle end
  end
  return low
end

---The first key. It looks at every one, so the usual case makes no call but `type`.
---@param values table
---@return any
function key_order.first(values)
  local least = next(values)
  local kind = RANKS[type(least)] and type(least)
  for key in next, values, least do
    if type(key) == kind then
      if key < least then least = key end
    elseif precedes(key, least) then
      least, kind = key, RANKS[type(key)] and type(key)
    end
  end
  return least
end

local function sorted_anew(values)
  local keys, count, is_list, kind = {}, 0, true, type((next(values)))
  for key in next, values do
    count = count + 1
    keys[count] = key
    if key ~= count then is_list = false end
    if not is_list and (type(key) ~= kind or type(keys[1]) ~= kind) then kind = nil end
  end
  if not is_list then table.sort(keys, not RANKS[kind] and precedes or nil) end
  return keys
end

---Gives `keys` its `successors`: for each key the next one, for the list itself the first, and false at the end.
local function link(keys)
  local successors, previous = {}, keys
  for index = 1, #keys do successors[previous], previous = keys[index], keys[index] end
  successors[previous], keys.successors = false, successors
  return successors
end

---`known`, if the table has no other keys; a changed copy, if it has only a few; or else nil.
local function updated(known, values)
  local successors, added = known.successors or link(known), nil
  for key in next, values do
    if successors[key] == nil then
      added = added or {}
      if #added == MAX_INSERTIONS then return nil end
      added[#added + 1] = key
    end
  end
  if not added and not known.has_gaps then return known end
  -- An outer loop may still be going through `known`.
  local keys, count = {}, 0
  for index = 1, #known do
    if rawget(values, known[index]) ~= nil then count, keys[count + 1] = count + 1, known[index] end
  end
  for index = 1, added and #added or 0 do
    table.insert(keys, key_order.place_of(keys, added[index]) + 1, added[index])
  end
  return keys
end

-- A key that is an object is not to be kept alive, so a list with one lasts only until the next collection.
local lasting, passing = setmetatable({}, WEAK), setmetatable({}, { __mode = "kv" })

---The keys in order, and perhaps some that have been removed: whoever meets one sets `has_gaps`.
---The items of the list never change.
---@param values table
---@return SortedKeys
function key_order.sorted(values)
  local known = lasting[values] or passing[values]
  local keys = known and updated(known, values) or sorted_anew(values)
  if keys ~= known then
    keys.is_plain = RANKS[type(keys[#keys])] ~= nil
    lasting[values], passing[values] = keys.is_plain and keys or nil, not keys.is_plain and keys or nil
  end
  return keys
end

return key_order
