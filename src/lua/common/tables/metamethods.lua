-- Makes the backend call tag methods. A metamethod is there only while its tag method is, so
-- that otherwise the backend raises its own error, which names the variable.
local use = ...
local metatables, operators, settings = use("tables/metatables"), use("language/operators"), use("settings")
local tables, tags, variables = use("tables/access"), use("tables/tags"), use("language/variables")

local next, getmetatable, setmetatable = next, debug.getmetatable, debug.setmetatable
local methods = tags.methods

local metamethods = {}

local OPERATORS = {
  __add = "add", __sub = "sub", __mul = "mul", __div = "div", __unm = "unm",
  __pow = "pow", __concat = "concat", __lt = "lt",
}
metamethods.OPERATORS = OPERATORS

-- A value of each type whose metatable belongs to the whole state. These are left alone until
-- a script sets a method for them.
local samples = {
  [tags.USERDATA] = { settings.success }, [tags.NIL] = {}, [tags.NUMBER] = { 0 },
  [tags.STRING] = { "" }, [tags.FUNCTION] = { next },
}

-- For each such metatable, what we have replaced: `{ value }` by name.
local replaced = {}

local function set_shared(metatable, name, metamethod)
  local originals = replaced[metatable] or {}
  replaced[metatable] = originals
  if metamethod then
    originals[name] = originals[name] or { metatable[name] }
    metatable[name] = metamethod
  elseif originals[name] then
    metatable[name], originals[name] = originals[name][1], nil
  end
end

local function set(tag, name, metamethod)
  local sample = samples[tag]
  if sample then
    if metamethod and not getmetatable(sample[1]) then setmetatable(sample[1], {}) end
    if getmetatable(sample[1]) then set_shared(getmetatable(sample[1]), name, metamethod) end
    return
  end
  if tag == tags.FILE then set_shared(settings.handle_metatable, name, metamethod) end
  if name ~= "__index" and name ~= "__newindex" then metatables.set_metamethod(tag, name, metamethod) end
end

local function refresh(tag)
  local own, fallback = methods[tag], methods[tags.USERDATA]
  for name, event in next, OPERATORS do
    -- The missing right operand of `-x` counts as nil.
    local has_method = own[event] or fallback[event] or event == "unm" and methods[tags.NIL].unm
    set(tag, name, has_method and operators[event] or nil)
  end
  set(tag, "__call", own["function"])
  set(tag, "__index", own.gettable)
  set(tag, "__newindex", own.settable)
  if own.getglobal or own.setglobal then variables.intercept(tag == tags.NIL and not own.setglobal) end
end

function metamethods.new_tag()
  local tag = tags.new()
  if next(methods[tags.USERDATA]) or methods[tags.NIL].unm then refresh(tag) end
  return tag
end

function metamethods.set_method(tag, event, method)
  local had_proxies = methods[tag].gettable or methods[tag].settable
  methods[tag][event] = method
  if method and not had_proxies and (event == "gettable" or event == "settable") then
    tables.each_with_tag(tag, tables.make_proxy)
  end
  if tag == tags.USERDATA or tag == tags.NIL and event == "unm" then
    for each in next, methods do refresh(each) end
  else
    refresh(tag)
  end
end

-- Returns the metatable of light userdata as it was before any method, and leaves it to the caller
-- from now on. Later calls return nil.
function metamethods.release_light_userdata()
  local sample = samples[tags.USERDATA]
  if not sample then return nil end
  local metatable = getmetatable(sample[1]) or {}
  for name in next, replaced[metatable] or {} do set_shared(metatable, name, nil) end
  samples[tags.USERDATA] = nil
  setmetatable(sample[1], metatable)
  return metatable
end

-- In a state of our own, strings lose their fields. Lua 5.4 does its arithmetic on strings
-- through their metatable, and would make integers there.
function metamethods.take_over_strings()
  local metatable = getmetatable("")
  metatable.__index = nil
  for name, event in next, OPERATORS do
    metatable[name] = metatable[name] and operators[event]
  end
end

return metamethods
