-- Where Lua 2.5 to 3.2 would keep each key of a table. It has the same functions as scatter.lua.
--
-- A table has a prime number of slots. A key tries the one that its hash names, and strides on
-- until it finds one empty. Keys that the original hashes by address have no place that we could
-- know: they count toward the load, and follow the others in the order of their insertion.
local use = ...
local dialect, to_long = use("dialect"), use("language/numbers").to_long
local hash_remainder = use("natives").internal.hash_remainder

local type, rawget, floor, fmod = type, rawget, math.floor, math.fmod

local layout = {}

local SIZES = {
  5, 11, 23, 47, 97, 197, 397, 797, 1597, 3203, 6421, 12853, 25717, 51437, 102811, 205619, 411233,
  822433, 1644817, 3289613, 6579211, 13158023, 26339969, 52679969, 105359939, 210719881,
}
if dialect.stride == "linear" then
  table.insert(SIZES, 2, 7)
  table.insert(SIZES, 1, 3)
end

local function size_above(count)
  for _, size in ipairs(SIZES) do
    if size > count then return size end
  end
  use("errors/raise").message("table overflow")
end

-- The new size, from the old one, the number of keys that have a value, and of those that do not.
local GROWTH = {
  to_fit = function(_, live) return size_above(2 * (live + 1)) end,
  if_half_full = function(size, live) return 2 * (live + 1) <= size and size or size_above(size) end,
  if_no_holes = function(size, _, dead) return dead > 0 and size or size_above(size) end,
  always = size_above,
}
local new_size = GROWTH[dialect.growth]

-- Only the release that sizes tables to fit also forgets removed keys, and takes them two thirds full.
local recounts = dialect.growth == "to_fit"

function layout.size_for(count)
  return size_above(floor(recounts and count * 3 / 2 or count / 0.7))
end

function layout.capacity(size)
  return recounts and floor(size * 2 / 3) + 1 or floor(size * 0.7)
end

function layout.grown(size)
  return new_size(size, layout.capacity(size), 0)
end

local function number_hash(key)
  local whole = to_long(key)
  return whole >= 0 and whole or dialect.hashes_strings and -whole or -(whole + 1)
end

local function remainder(key, modulus)
  return type(key) == "string" and hash_remainder(key, modulus) or fmod(number_hash(key), modulus)
end

local STRIDES = {
  linear = function() return 1 end,
  double = function(key, width) return remainder(key, width - 2) + 1 end,
  -- One more than the bits that the hash and `width - 2` have in common.
  masked = function(key, width)
    local hash, mask, common, bit = fmod(number_hash(key), 2 ^ 32), width - 2, 0, 1
    while bit <= mask do
      if floor(hash / bit) % 2 == 1 and floor(mask / bit) % 2 == 1 then common = common + bit end
      bit = bit * 2
    end
    return common + 1
  end,
}
local stride_of = STRIDES[dialect.stride]

-- `width` slots are hashed into. `size` also counts those after them.
local function clear(self, width)
  local keys = {}
  for slot = 1, width do keys[slot] = false end
  self.width, self.size, self.keys, self.slots = width, width, keys, {}
  return self
end

function layout.new(size)
  return clear({ used = 0 }, size)
end

function layout.slot_of(self, key)
  return self.slots[key]
end

function layout.is_by_address(key)
  return type(key) ~= "number" and not (dialect.hashes_strings and type(key) == "string")
end

local function place(self, key)
  local keys, width, slot = self.keys, self.width
  if not layout.is_by_address(key) then
    slot = remainder(key, width) + 1
    local stride = keys[slot] and stride_of(key, width)
    while keys[slot] do slot = (slot - 1 + stride) % width + 1 end
  else
    slot = self.size + 1
    self.size = slot
  end
  keys[slot], self.slots[key] = key, slot
end

local function rebuild(self, values)
  local live, dead = {}, 0
  for slot = 1, self.size do
    local key = self.keys[slot]
    if key and values and rawget(values, key) == nil then
      dead = dead + 1
    elseif key then
      live[#live + 1] = key
    end
  end
  clear(self, new_size(self.width, #live, dead))
  for index = 1, #live do place(self, live[index]) end
  if recounts then self.used = #live end
end

function layout.insert(self, key, values)
  if self.slots[key] then return false end
  if self.used >= layout.capacity(self.width) then rebuild(self, values) end
  self.used = self.used + 1
  place(self, key)
  return true
end

function layout.arrange(keys, length, first_size)
  local self, count = layout.new(first_size), 0
  for index = 1, length do layout.insert(self, keys[index]) end
  for slot = 1, self.size do
    local key = self.keys[slot]
    if key then count, keys[count + 1] = count + 1, key end
  end
end

return layout
