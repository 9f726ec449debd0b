-- The `gc` tag method. LuaJIT has no finalizers for tables, so a watched table's metatable
-- holds a sentinel that has one. Finalizers only queue their table: the methods run when the
-- script next makes a table or collects, where the runtime is not halfway through anything.
local use = ...
local check, history = use("library/check"), use("tables/order/history")
local metamethods, metatables, support = use("tables/metamethods"), use("tables/metatables"), use("language/support")
local tables, tags = use("tables/access"), use("tables/tags")

local getmetatable, setmetatable, methods = debug.getmetatable, setmetatable, tags.methods

local library = {}
local overlay = { library = library, metamethods = {}, support = {}, tables = {} }

local function sentinel(finalize)
  if not newproxy then return setmetatable({}, { __gc = finalize }) end
  local proxy = newproxy(true)
  getmetatable(proxy).__gc = finalize
  return proxy
end

local dead, has_cycle_ended, is_running_methods = {}, false, false

local function watch_cycle()
  sentinel(function() has_cycle_ended = true end)
end

local function run_methods()
  if is_running_methods then return end
  local batch = dead
  dead, has_cycle_ended, is_running_methods = {}, false, true
  watch_cycle()
  local is_done = use("errors").protect(function()
    for _, t in ipairs(batch) do
      local method = methods[tags.of(t)].gc
      if method then method(t) end
    end
    -- The method of nil's tag marks the end of a collection.
    if methods[tags.NIL].gc then methods[tags.NIL].gc(nil) end
  end)
  is_running_methods = false
  if not is_done then use("errors/raise").silently() end
end

local function hold(t, guard)
  local metatable = getmetatable(t)
  if not metatable.__store and (not metatable.__history or metatable.__successors) then
    local log = metatable.__history
    metatable = log and metatables.own(history.copy(log), metatable.__tag) or metatables.register({}, metatable.__tag)
    setmetatable(t, metatable)
  end
  metatable.__sentinel = guard
end

local function sentinel_of(t)
  local metatable = getmetatable(t)
  local store = metatable and metatable.__store
  return metatable and metatable.__sentinel or store and sentinel_of(store)
end

local function watch(t)
  hold(t, sentinel_of(t) or sentinel(function() dead[#dead + 1] = t end))
end

local function made(t)
  if has_cycle_ended then run_methods() end
  if methods[tags.TABLE].gc then watch(t) end
  return t
end

local build, data = support.build, support.data
function overlay.support.table(t, shape) return made(setmetatable(t, shape)) end
function overlay.support.build(first, second) return made(build(first, second)) end

function overlay.support.data(bytes, shapes)
  local plain, watched = data(bytes, shapes), data(bytes, shapes, watch)
  return function(offset, holes)
    if has_cycle_ended then run_methods() end
    return ((methods[tags.TABLE].gc and watched or plain)(offset, holes))
  end
end

local set_tag = tables.set_tag
function overlay.tables.set_tag(t, tag)
  local guard = sentinel_of(t)
  set_tag(t, tag)
  if guard then hold(t, guard) elseif methods[tag].gc then watch(t) end
end

local set_method, is_watching = metamethods.set_method, false
function overlay.metamethods.set_method(tag, event, method)
  set_method(tag, event, method)
  if event ~= "gc" or not method then return end
  tables.each_with_tag(tag, watch)
  if not is_watching then watch_cycle() end
  is_watching = true
end

-- Returns a measure of what was freed.
function library.collectgarbage(...)
  check.optional(check.int, 0, 1, ...)
  local before = collectgarbage("count")
  collectgarbage()
  local freed = math.max(math.floor((before - collectgarbage("count")) * 16), 0)
  if is_watching then run_methods() end
  return freed + use("language/numbers").ZERO
end

return overlay
