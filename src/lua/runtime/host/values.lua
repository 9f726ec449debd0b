-- Makes a host's values into ones that a legacy script can know.
local use = ...
local constructors, frames, raise = use("tables/constructors"), use("errors/frames"), use("errors/raise")
local errors, ZERO = use("errors"), use("language/numbers").ZERO
local is_legacy = use("dialect").is_legacy
local narrow = use("dialect").single_precision and use("language/single_precision")

local type, next, select, getmetatable, pack, unpack = type, next, select, debug.getmetatable, table.pack, table.unpack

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

-- By whether Rust has found only nils, strings and floats in a list: see `vm/crossing.rs`.
local needs_conversion = { [false] = is_legacy, [true] = narrow and true }
values.needs_conversion = needs_conversion

local function fail(message, ...)
  if message then raise.message(message, ...) end
  errors.continue_halt()
  errors.last = { rethrown = ... }
  raise.silently()
end

-- Takes what a host's function returns: see `api/functions.rs`. Returns how many results there
-- are, and the only one, or else nil and a list of them.
local function finish(are_plain, ...)
  if are_plain == nil then fail(...) end
  local count = select("#", ...)
  if count > 1 then return count, nil, needs_conversion[are_plain] and { convert_all(...) } or { ... } end
  if needs_conversion[are_plain] then return count, convert((...)) end
  return count, ...
end

-- `f` comes from `Runtime::create_function`. A tail call would keep the return from the call hook.
function values.host_function(f)
  local function wrapper(...)
    local count, only, all = finish(f(...))
    if count == 1 then return only end
    if count > 1 then return all[1], unpack(all, 2, count) end
  end
  frames.library[wrapper] = true
  return wrapper
end

return values
