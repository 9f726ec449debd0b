-- Where Lua 4.0.1 would keep each key of a table, which is the order that it visits them in.
--
-- A key goes to the slot that its hash names. If a key that belongs there has it already, the
-- newcomer takes the highest free slot; any other occupant is moved there instead. A key keeps
-- its slot when its value is removed, until the table is full and is made anew.
local use = ...
local internal = use("natives").internal
local presized, to_long = use("tables/presized"), use("language/numbers").to_long

local type, rawget, hash_string = type, rawget, internal.hash

local layout = {}

local SMALLEST = 4

-- The size of a table made by a constructor with `count` items.
function layout.size_for(count)
  local size = SMALLEST
  while size <= count do size = size * 2 end
  return size
end

-- How many keys fit without a new table being made.
function layout.capacity(size)
  return size - 1
end

-- The next size, if no value was removed.
function layout.grown(size)
  return size * 2
end

-- Starts again with `size` slots, of which the first `emptied` have no keys already.
local function clear(self, size, emptied)
  local keys, hashes = self.keys, self.hashes
  for slot = emptied + 1, size do keys[slot], hashes[slot] = false, 0 end
  self.size, self.free, self.used, self.slots, self.recorded = size, size, 0, presized(0, self.recorded), 0
  return self
end

-- `keys` has a key or false for each slot up to `size`, and none above `free` is free. `slots` is its inverse,
-- but leaves out the numbers that are where their hash says, as most are. `recorded` counts its entries.
function layout.new(size)
  return clear({ keys = presized(size, 0), hashes = presized(size, 0), objects = 0, recorded = 0 }, size, 0)
end

function layout.slot_of(self, key)
  local home = type(key) == "number" and to_long(key) % self.size + 1
  return home and self.keys[home] == key and home or self.slots[key]
end

-- Puts a list of distinct keys from the order of their insertion into that of their slots, given its length
-- and the table's first size. No layout is kept.
layout.arrange = internal.arrange

-- The original hashes tables and functions by address. We number them, to be repeatable, and so a
-- table with no other keys has them in the order of their insertion.
function layout.is_by_address(key)
  local kind = type(key)
  return kind ~= "string" and kind ~= "number"
end

local function hash_of(self, key)
  local kind = type(key)
  if kind == "number" then return to_long(key) end
  if kind == "string" then return hash_string(key) end
  self.objects = self.objects + 1
  return self.objects
end

local function occupy(self, slot, key, hash, is_home)
  self.keys[slot], self.hashes[slot] = key, hash
  if not (is_home and type(key) == "number") then self.slots[key], self.recorded = slot, self.recorded + 1 end
end

local function highest_free(self)
  local keys, free = self.keys, self.free
  while keys[free] do free = free - 1 end
  self.free = free
  return free
end

-- Returns the key that had to move, if any.
local function place(self, key, hash)
  local size = self.size
  local home = hash % size + 1
  local occupant = self.keys[home]
  self.used = self.used + 1
  if not occupant then
    occupy(self, home, key, hash, true)
  elseif self.hashes[home] % size + 1 == home then
    occupy(self, highest_free(self), key, hash)
  else
    occupy(self, highest_free(self), occupant, self.hashes[home])
    occupy(self, home, key, hash, true)
    return occupant
  end
  return nil
end

-- A list to use again, of keys and their hashes in turn. A large one is not worth keeping.
local spare, MAX_SPARE = nil, 1024

-- Places again, in the old order, the keys that have a value. The `newcomer` has none yet, unless
-- its slot still holds that of the key that `moved` out. Returns whether it has been placed.
local function rebuild(self, values, newcomer, moved)
  local keys, hashes, size = self.keys, self.hashes, self.size
  local waiting, count, has_newcomer = spare or {}, 0, false
  spare = nil
  for slot = 1, size do
    local key = keys[slot]
    local owner = key
    if key == newcomer then owner = moved end
    if owner and not (values and rawget(values, owner) == nil) then
      count, has_newcomer = count + 1, has_newcomer or key == newcomer
      waiting[2 * count - 1], waiting[2 * count] = key, hashes[slot]
    end
    keys[slot] = false
  end
  local shrinks = count <= size / 4 and size > SMALLEST
  clear(self, count >= size * 3 / 4 and size * 2 or shrinks and size / 2 or size, size)
  for index = 1, 2 * count, 2 do
    place(self, waiting[index], waiting[index + 1])
    waiting[index] = false
  end
  spare = size <= MAX_SPARE and waiting or nil
  return has_newcomer
end

-- Adds `key`, which is about to be set in the table `values`. Without `values`, every key
-- counts as having a value. Returns whether it needed a slot.
function layout.insert(self, key, values)
  if layout.slot_of(self, key) then return false end
  local hash = hash_of(self, key)
  local moved = place(self, key, hash)
  if self.used == self.size and not rebuild(self, values, key, moved) then place(self, key, hash) end
  return true
end

return layout
