-- A host's userdata in legacy scripts. All values of one Rust type share a metatable, so its
-- metamethods are made to try the value's tag first, and then what they did before.
local use = ...
local frames, operators = use("errors/frames"), use("language/operators")
local raise, tags = use("errors/raise"), use("tables/tags")
local values, wording, settings = use("host/values"), use("errors/wording"), use("settings")

local type, getinfo, methods = type, debug.getinfo, tags.methods

local userdata = {}

local adopted = setmetatable({ [settings.handle_metatable] = true }, { __mode = "k" })

local function as_they_are(...)
  return ...
end

-- What makes results fit for the caller of the metamethod that asks.
local function converter()
  local caller = getinfo(3, "Sf")
  local role = caller and frames.role_of(caller)
  return (role == "modern" or role == "C") and as_they_are or values.convert_all
end

local function access(event, action, original)
  return function(value, ...)
    local method = methods[tags.of(value)][event]
    if method then return method(value, ...) end
    if not original then raise.message(wording.wrong_operand(action, "userdata")) end
    local convert = converter()
    if type(original) == "function" then return convert(original(value, ...)) end
    if event == "gettable" then return convert(original[...]) end
    local key, new_value = ...
    original[key] = new_value
  end
end

local function operator(event, original)
  return function(left, right)
    if original and not operators.method_for(event, left, right) then return original(left, right) end
    return operators[event](left, right)
  end
end

local function take_over(metatable)
  adopted[metatable], use("links").has_host_objects = true, true
  metatable.__index = access("gettable", "index", metatable.__index)
  metatable.__newindex = access("settable", "index", metatable.__newindex)
  metatable.__call = access("function", "call", metatable.__call)
  for name, event in next, use("tables/metamethods").OPERATORS do metatable[name] = operator(event, metatable[name]) end
end

-- Light userdata share one metatable, which is left alone until one of them gets a tag.
local function is_light(value)
  return debug.getmetatable(value) == debug.getmetatable(settings.success)
end

function userdata.adopt(value)
  local metatable = debug.getmetatable(value)
  if metatable and not adopted[metatable] and not is_light(value) then take_over(metatable) end
end

function userdata.set_tag(value, number)
  if value == settings.success then raise.message("a null pointer cannot have a tag") end
  -- A table stands in for the check of the tag.
  local is_plain = tags.from_script(number) == tags.USERDATA
  tags.of_userdata[value] = not is_plain and tags.of(use("library").settag({}, number)) or nil
  if not is_light(value) then return userdata.adopt(value) end
  local metatable = use("tables/metamethods").release_light_userdata()
  if metatable then take_over(metatable) end
end

return userdata
