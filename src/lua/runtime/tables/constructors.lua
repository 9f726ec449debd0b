-- Makes legacy tables. Old Lua sizes a table by its constructor, then stores the items in
-- batches, each from its last to its first: so of two equal keys the first one wins.
local use = ...
local dialect, history, metatables = use("dialect"), use("tables/order/history"), use("tables/metatables")
local layout = use("tables/order/" .. dialect.layout)
local TABLE, ZERO = use("tables/tags").TABLE, use("language/numbers").ZERO
local keeps_order = use("settings").keeps_order

local type, select, min, getmetatable, setmetatable = type, select, math.min, debug.getmetatable, setmetatable
local match, sub = string.match, string.sub

local constructors = {}

local LIST_BATCH, RECORD_BATCH = dialect.list_batch, dialect.record_batch

local function new_history(count)
  return keeps_order and history.new(layout.size_for(count))
end

-- Which of `count` items is stored in the given `turn`.
local function stored_in(turn, count, batch)
  local stored_before = (turn - 1) % batch
  return min(turn - stored_before + batch - 1, count) - stored_before
end

-- The parts that a signature names: see `compile/shapes.rs`. Each is a list's length or a record's keys.
local function parts_of(signature)
  local parts, keys, position = {}, nil, 1
  while position <= #signature do
    local kind, number, after = match(signature, "^(%l)([^:]*):()", position)
    number, position = tonumber(number), after
    if kind == "l" then
      parts[#parts + 1] = number
    else
      keys = keys or {}
      if #keys == 0 then parts[#parts + 1] = keys end
      if kind == "s" then position = after + number end
      keys[#keys + 1] = kind == "s" and sub(signature, after, position - 1) or number
    end
  end
  return parts[1], parts[2]
end

local function size_of(part)
  return type(part) == "table" and #part or part or 0
end

-- The metatable for a constructor with these parts.
local function new_shape(first, second)
  local log = new_history(size_of(first) + size_of(second))
  if log and type(first) == "number" and not second then
    history.append_list(log, first)
  elseif log then
    for _, part in ipairs({ first, second }) do
      local keys, count = type(part) == "table" and part, size_of(part)
      for turn = 1, count do
        local index = stored_in(turn, count, keys and RECORD_BATCH or LIST_BATCH)
        history.append(log, keys and keys[index] or index + ZERO)
      end
    end
  end
  return metatables.first_shape(log)
end

-- Chunks share these, so the order of one kind of record is worked out once for all files.
local shapes_by_signature = setmetatable({}, { __mode = "v" })

-- Replaces each of a chunk's signatures with its shape.
---@param list string[]
---@return table[]
function constructors.shapes(list)
  for index = 1, #list do
    local signature = list[index]
    local shape = shapes_by_signature[signature] or new_shape(parts_of(signature))
    if signature ~= "" then shapes_by_signature[signature] = shape end
    list[index] = shape
  end
  return list
end

local EMPTY = new_shape()

-- An empty table, as the library makes one.
function constructors.new()
  return setmetatable({}, EMPTY)
end

-- Joins the pieces of a list, which the compiler cut to suit the backend. Also returns its length.
function constructors.flatten(pieces)
  local items, count = pieces[1], pieces[1].n
  for piece = 2, #pieces do
    for index = 1, pieces[piece].n do items[count + index] = pieces[piece][index] end
    count = count + pieces[piece].n
  end
  items.n = nil
  return items, count
end

local function joined(part)
  local items, count = constructors.flatten(part)
  return { items = items, is_list = part.is_list, count = part.is_list and count or count / 2 }
end

local function fill(t, part)
  local items, count = part.items, part.count
  for turn = 1, count do
    if part.is_list then
      local index = stored_in(turn, count, LIST_BATCH)
      t[index + ZERO] = items[index]
    else
      local index = stored_in(turn, count, RECORD_BATCH)
      t[items[2 * index - 1]] = items[2 * index]
    end
  end
end

-- Computed keys are mostly named constants, so small tables of one size grow from one shape.
local MAX_SHARED_COUNT, shapes_by_count = 16, {}

local function empty_metatable(count)
  if not keeps_order then return EMPTY end
  if count > MAX_SHARED_COUNT then return metatables.own(new_history(count), TABLE) end
  shapes_by_count[count] = shapes_by_count[count] or metatables.first_shape(new_history(count))
  return shapes_by_count[count]
end

-- Any other constructor.
function constructors.build(first, second)
  if not first then return constructors.new() end
  first, second = joined(first), second and joined(second)
  if first.is_list and not second then return setmetatable(first.items, new_shape(first.count)) end
  local t = setmetatable({}, empty_metatable(first.count + (second and second.count or 0)))
  fill(t, first)
  if second then fill(t, second) end
  return t
end

-- The shape of `arg` for each number of arguments, if none is nil.
local argument_shapes, ARGUMENTS = {}, new_shape()

-- A loop would keep the JIT from compiling the caller, so a few values are taken by recursion.
local function are_few_and_present(count, value, ...)
  if count == 0 or count > 16 or value == nil then return count == 0 end
  return are_few_and_present(count - 1, ...)
end

-- The table `arg`: it gets the values in order, and then `n`.
function constructors.arguments(...)
  local count = select("#", ...)
  local values = { n = count + ZERO, ... }
  local shape = argument_shapes[count]
  if shape and are_few_and_present(count, ...) then return setmetatable(values, shape) end
  local is_dense = true
  for index = 1, count do
    if values[index] == nil then is_dense = false end
  end
  if is_dense and shape then return setmetatable(values, shape) end

  local first_shape = dialect.presized_arguments and metatables.first_shape(new_history(count + 1)) or ARGUMENTS
  local t = setmetatable({}, first_shape)
  for index = 1, count do t[index + ZERO] = values[index] end
  t.n = values.n
  if is_dense and getmetatable(t).__successors or not keeps_order then argument_shapes[count] = getmetatable(t) end
  return t
end

return constructors
