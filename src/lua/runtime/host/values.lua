-- Makes a host's values into ones that a legacy script can know.
local use = ...
local constructors, frames, raise = use("tables/constructors"), use("errors/frames"), use("errors/raise")
local errors, ZERO = use("errors"), use("language/numbers").ZERO
local is_legacy = use("dialect").is_legacy
local narrow = use("dialect").single_precision and use("language/single_precision")

local type, next, getmetatable, pack, unpack = type, next, debug.getmetatable, table.pack, table.unpack

local values = {}

local convert

local function convert_all(...)
  local list = pack(...)
  for index = 1, list.n do list[index] = convert(list[index]) end
  return unpack(list, 1, list.n)
end

-- For each function that has crossed, the one that scripts get. Both are weak, because LuaJIT
-- would never let go of a key that its value refers to.
local wrappers = setmetatable({}, { __mode = "kv" })

local function wrapped(f)
  if wrappers[f] then return wrappers[f] end
  local role = frames.role_of(debug.getinfo(f, "Sf"))
  if role ~= "C" and role ~= "modern" then return f end
  local function wrapper(...)
    return convert_all(f(...))
  end
  wrappers[f], frames.library[wrapper] = wrapper, true
  return wrapper
end

local function comes_first(a, b)
  if type(a) ~= type(b) then return type(a) < type(b) end
  return (type(a) == "number" or type(a) == "string") and a < b
end

-- The keys go in sorted, so that the copy's order is the same on every run.
local function copied(t, copies)
  local copy, keys = constructors.new(), {}
  copies[t] = copy
  for key in next, t do keys[#keys + 1] = key end
  table.sort(keys, comes_first)
  for _, key in ipairs(keys) do
    local new_key, value = convert(key, copies), convert(t[key], copies)
    if new_key ~= nil and value ~= nil then copy[new_key] = value end
  end
  return copy
end

function convert(value, copies)
  local kind = type(value)
  if not is_legacy then return value end
  if kind == "number" then return narrow and narrow(value * 1.0) or value * (1 + ZERO) end
  if kind == "boolean" then return value and 1 + ZERO or nil end
  if kind == "function" then return wrapped(value) end
  if kind == "userdata" then use("host/userdata").adopt(value) end
  if kind ~= "table" or getmetatable(value) then return value end
  return copies and copies[value] or copied(value, copies or {})
end

values.convert, values.convert_all = convert, convert_all

-- Takes what a host's function returns: see `api/functions.rs`.
local function finish(status, ...)
  if status == true then return convert_all(...) end
  if status then raise.message(status, ...) end
  errors.continue_halt()
  errors.last = { rethrown = ... }
  raise.silently()
end

-- `f` comes from `Runtime::create_function`.
function values.host_function(f)
  local function wrapper(...)
    local results = pack(finish(f(...)))
    if results.n > 0 then return results[1], unpack(results, 2, results.n) end
  end
  frames.library[wrapper] = true
  return wrapper
end

return values
