-- `next` in an order that is the same on every run: numbers going up, so that lists keep theirs,
-- then strings, then the rest. Old Lua's own order followed from a history that Lua 5 does not keep.
local use = ...
local raise, wording = use("errors/raise"), use("errors/wording")

local type, next, rawget = type, next, rawget

local RANKS, WEAK = { number = 1, string = 2 }, { __mode = "k" }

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

local function sorted_keys(values)
  local keys, count, is_list, are_alike = { at = 0 }, 0, true, true
  for key in next, values do
    count = count + 1
    keys[count], is_list = key, is_list and key == count
    are_alike = are_alike and type(key) == type(keys[1])
  end
  if not is_list then table.sort(keys, not (are_alike and RANKS[type(keys[1])]) and precedes or nil) end
  return keys
end

-- How many of `keys` do not come after `key`.
local function place_of(keys, key)
  local low, high = 0, #keys
  while low < high do
    local middle = math.ceil((low + high) / 2)
    if precedes(key, keys[middle]) then high = middle - 1 else low = middle end
  end
  return low
end

-- The sorted keys of each table whose traversal is under way. False marks one that has had any.
local traversals = setmetatable({}, WEAK)

-- It looks at every key, so the usual case makes no call.
local function first(values)
  local least = next(values)
  local kind = RANKS[type(least)] and type(least)
  for key in next, values, least do
    if type(key) == kind then
      if key < least then least = key end
    elseif precedes(key, least) then
      least, kind = key, RANKS[type(key)] and type(key)
    end
  end
  traversals[values] = false
  return least
end

local function following(values, key)
  local keys = traversals[values]
  if keys == nil and rawget(values, key) == nil then raise.message(wording.invalid_next) end
  if not keys or keys[keys.at] ~= key then
    keys = keys and keys[place_of(keys, key)] == key and keys or sorted_keys(values)
    keys.at = place_of(keys, key)
  end
  repeat keys.at = keys.at + 1 until keys[keys.at] == nil or rawget(values, keys[keys.at]) ~= nil
  traversals[values] = keys[keys.at] ~= nil and keys
  return keys[keys.at]
end

local traversal = {}

function traversal.step(t, key)
  local metatable = debug.getmetatable(t)
  local values = metatable and rawget(metatable, "__store") or t
  if key == nil then key = first(values) else key = following(values, key) end
  if key ~= nil then return key, rawget(values, key) end
end

return traversal
