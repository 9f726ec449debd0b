-- The metatables of legacy tables. Each holds the table's tag and, where order is kept, its
-- history; its `__newindex` sees exactly the insertions that decide that order.
--
-- Small tables that were filled alike share a metatable, a *shape*, and go from shape to shape
-- as they grow. A table that grows unlike the others gets a metatable of its own.
local use = ...
local history, raise = use("tables/order/history"), use("errors/raise")
local tags, weak_list, wording = use("tables/tags"), use("tables/weak_list"), use("errors/wording")

local type, next, rawset = type, next, rawset
local getmetatable, setmetatable = debug.getmetatable, setmetatable

local metatables = {}

-- The limits of sharing: how many keys a shape may log and how long they may be, and how many
-- shapes may grow from one constructor's.
local MAX_SHARED_KEYS, MAX_SHARED_KEY_LENGTH, MAX_FAMILY = 32, 64, 128

-- For each tag: its `__index`, the other metamethods that it has now, and all its metatables.
local classes = setmetatable({}, {
  __index = function(self, tag)
    local methods = tags.methods[tag]
    local function index(t, key)
      if key == nil then raise.message(wording.nil_index) end
      local method = methods.index
      if method then return method(t, key) end
    end
    self[tag] = { index = index, metamethods = {}, members = weak_list.new() }
    return self[tag]
  end,
})

-- Makes `metatable` one of `tag`'s.
function metatables.register(metatable, tag)
  local class = classes[tag]
  if class.has_metamethods then
    for name, metamethod in next, class.metamethods do metatable[name] = metamethod end
  end
  metatable.__tag, metatable.__index = tag, metatable.__index or class.index
  weak_list.add(class.members, metatable)
  return metatable
end

-- Sets, or with nil removes, a metamethod in every metatable of `tag`, present and future.
function metatables.set_metamethod(tag, name, metamethod)
  local class = classes[tag]
  if class.metamethods[name] == metamethod then return end
  class.metamethods[name], class.has_metamethods = metamethod, true
  weak_list.each(class.members, function(metatable) metatable[name] = metamethod end)
end

local function check_key(key)
  if key == nil then raise.message(wording.nil_index) end
  if key ~= key then raise.message("table index is NaN") end
end

local function insert_own(t, key, value)
  local log = getmetatable(t).__history
  if key == log.run_end and log.room > 0 and not (log.layout or log.dense) then
    log.run_end, log.room = key + 1, log.room - 1
  elseif key ~= false then
    check_key(key)
    history.add(log, key, t)
  end
  rawset(t, key, value)
end

function metatables.own(log, tag)
  return metatables.register({ __newindex = insert_own, __history = log, __tag = tag, __index = false }, tag)
end

local insert_shared

local function shape(log, tag)
  local metatable = log.shapes[tag]
  if not metatable then
    metatable = metatables.register({ __newindex = insert_shared, __history = log, __successors = {} }, tag)
    log.shapes[tag] = metatable
  end
  return metatable
end

local function share(log, family)
  log.shapes, log.children, log.family = {}, {}, family
  return log
end

local function can_share(log, key)
  local is_plain = type(key) == "number" or type(key) == "string" and #key <= MAX_SHARED_KEY_LENGTH
  return is_plain and log.family.size < MAX_FAMILY and history.length(log) < MAX_SHARED_KEYS
end

local function extended(log, key, t)
  local copy = history.copy(log)
  history.add(copy, key, t)
  return copy
end

-- The metatable for `t` once it has `key`.
local function successor(metatable, t, key)
  local log = metatable.__history
  local child = log.children[key]
  if not child then
    check_key(key)
    if key == false or log.count <= MAX_SHARED_KEYS and history.contains(log, key) then return metatable end
    if can_share(log, key) and history.can_log(log, t) then
      child = share(extended(log, key, t), log.family)
      log.children[key], log.family.size = child, log.family.size + 1
    end
  end
  if not child or log.room == 0 and not history.is_intact(log, t) then
    return metatables.own(extended(log, key, t), metatable.__tag)
  end
  local result = shape(child, metatable.__tag)
  -- A step that makes the table grow depends on its values, and so cannot be remembered.
  if log.room > 0 then metatable.__successors[key] = result end
  return result
end

function insert_shared(t, key, value)
  local metatable = getmetatable(t)
  setmetatable(t, metatable.__successors[key] or successor(metatable, t, key))
  rawset(t, key, value)
end

-- The shape of the tables that one constructor makes. With no history, they keep no order.
function metatables.first_shape(log)
  if not log then return metatables.untracked(tags.TABLE) end
  return shape(share(log, { size = 0 }), tags.TABLE)
end

function metatables.untracked(tag)
  local class = classes[tag]
  class.untracked = class.untracked or metatables.register({}, tag)
  return class.untracked
end

-- The metatable for a table that has `metatable` now, and is to have `tag`.
function metatables.retagged(metatable, tag)
  local log = metatable.__history
  if not log then return metatables.untracked(tag) end
  return log.shapes and shape(log, tag) or metatables.own(log, tag)
end

return metatables
