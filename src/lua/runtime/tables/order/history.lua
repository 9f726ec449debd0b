-- The keys that a table has been given, in order: all that is needed to work out its layout
-- if a script ever traverses it. Most tables never are, so the layout is put off.
--
-- Removals go unseen, and matter only when the table outgrows its size. If every key still has
-- a value then, the log simply goes on. Otherwise the layout is made, and kept up from there.
local use = ...
local layout = use("tables/order/" .. use("dialect").layout)
local presized, ZERO = use("tables/presized"), use("language/numbers").ZERO
local HAS_RAW_STORES = use("settings").has_raw_stores

local type, next, rawget = type, next, rawget

local history = {}

-- The log is `keys[1..count]`, and then the whole numbers from `run_start` up to but not
-- including `run_end`, so that a list costs no memory. `room` is how many more keys fit `size`.
function history.new(size, keys)
  return {
    first_size = size, size = size, room = layout.capacity(size),
    keys = keys or {}, count = 0, run_start = 1 + ZERO, run_end = 1 + ZERO,
  }
end

function history.copy(original)
  local self = history.new(original.first_size, presized(original.count + 8, 0))
  self.size, self.room, self.count = original.size, original.room, original.count
  self.run_start, self.run_end = original.run_start, original.run_end
  for index = 1, original.count do self.keys[index] = original.keys[index] end
  return self
end

history.slot_of = layout.slot_of

function history.length(self)
  return self.count + self.run_end - self.run_start
end

local function is_whole(key)
  return type(key) == "number" and key % 1 == 0 and key < 2 ^ 52 and key > -2 ^ 52
end

local function is_in_run(self, key)
  return type(key) == "number" and key >= self.run_start and key < self.run_end and key % 1 == 0
end
history.is_in_run = is_in_run

-- Whether the keys are a run that fits the table. Each then has the slot of its own number.
function history.is_list(self)
  return self.count == 0 and self.keys and self.run_start >= 0 and self.run_end <= self.size
end

function history.contains(self, key)
  for index = 1, self.count do
    if self.keys[index] == key then return true end
  end
  return is_in_run(self, key)
end

-- Logs a key for which there is room.
function history.append(self, key)
  self.room = self.room - 1
  if key == self.run_end then
    self.run_end = key + 1
    return
  end
  local keys, count = self.keys, self.count
  for number = self.run_start, self.run_end - 1 do
    count = count + 1
    keys[count] = number
  end
  if is_whole(key) then
    self.run_start, self.run_end = key + ZERO, key + 1 + ZERO
  else
    count = count + 1
    keys[count], self.run_start = key, self.run_end
  end
  self.count = count
end

-- Logs the keys from 1 to `count` of an empty history that has room for them.
function history.append_list(self, count)
  self.room, self.run_end = self.room - count, count + 1 + ZERO
end

local function count_of(values)
  local count = 0
  for _ in next, values do count = count + 1 end
  return count
end

-- Whether one more key can be logged. When the log is full, that takes as many values in
-- the table as the log has entries, which also shows that no key is in the log twice.
function history.can_log(self, values)
  return self.room > 0 or count_of(values) == layout.capacity(self.size)
end

-- Whether the first `count` keys of a short log have values. A loop would end the JIT's trace.
local function have_values(self, values, count)
  if count == 0 then return true end
  local key = count <= self.count and self.keys[count] or self.run_start + (count - self.count - 1)
  if rawget(values, key) == nil then return false end
  return have_values(self, values, count - 1)
end

function history.is_intact(self, values)
  return have_values(self, values, history.length(self))
end

function history.layout(self)
  if self.layout then return self.layout end
  local result = layout.new(self.first_size)
  for index = 1, self.count do layout.insert(result, self.keys[index]) end
  for number = self.run_start, self.run_end - 1 do layout.insert(result, number) end
  self.layout = result
  return result
end

-- The `dense` index has a layout's keys without the empty slots between, and as a hint the rank of the
-- `last` one that was visited. Where that misses, it gets the `ranks` by key.
local function dense_index(keys, size)
  local dense, count = presized(size, 2), 0
  for slot = 1, size do
    local key = keys[slot]
    if key then count, dense[count + 1] = count + 1, key end
  end
  dense.last = 0
  return dense
end

function history.add_ranks(dense)
  local ranks = presized(0, #dense)
  for rank = 1, #dense do ranks[dense[rank]] = rank end
  dense.ranks = ranks
  return ranks
end

local function are_all_by_address(self)
  for index = 1, self.count do
    if not layout.is_by_address(self.keys[index]) then return false end
  end
  return self.run_start == self.run_end
end

local function arranged_keys(self, length)
  local keys, count, run_start = presized(length, 2), self.count, self.run_start
  for index = 1, count do keys[index] = self.keys[index] end
  for number = run_start, self.run_end - 1 do keys[count + 1 + number - run_start] = number end
  layout.arrange(keys, length, self.first_size)
  return keys
end

-- Most tables get no new key once they have been traversed, and so need the index but no layout. This
-- makes the index alone, and returns it, if no key can be in the log twice.
function history.index_from_log(self, values)
  local length = history.length(self)
  if not self.shapes and (HAS_RAW_STORES or count_of(values) ~= length) then return nil end
  self.dense = are_all_by_address(self) and self.keys or arranged_keys(self, length)
  self.dense.last = 0
  return self.dense
end

-- An insertion spoils the index, so the next one is made only when it has been missed for long enough
-- to pay for it.
function history.note_index_miss(self)
  self.misses_left = (self.misses_left or 0) - 1
  if self.misses_left > 0 then return end
  local size = self.layout.size
  self.dense, self.misses_left = dense_index(self.layout.keys, size), size
end

-- Notes `key`, which is about to be set in the table `values`, where it has no value.
function history.add(self, key, values)
  if not (self.layout or self.dense) then
    if is_in_run(self, key) then return end
    if history.can_log(self, values) then
      if self.room == 0 then
        local size = layout.grown(self.size)
        self.size, self.room = size, layout.capacity(size) - layout.capacity(self.size)
      end
      return history.append(self, key)
    end
  end
  if not layout.insert(history.layout(self), type(key) == "number" and key + ZERO or key, values) then return end
  self.keys, self.room, self.dense = nil, 0, nil
end

return history
