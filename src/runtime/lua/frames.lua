-- The call stack as a script knows it: its own functions and the library's, with none of the
-- runtime's helpers or the closures that the compiler adds. See `compile/names.rs` for the names.
local use = ...
local settings, tags, variables = use("settings"), use("tags"), use("variables")
local step = use("order/traversal").step

local type, next, match, sub = type, next, string.match, string.sub
local getinfo, getlocal = debug.getinfo, debug.getlocal
local LEGACY, RUNTIME, PREFIX = settings.legacy_chunk, settings.runtime_chunk, settings.prefix

local frames = {}

-- The functions that count as the library's, whichever language they are written in.
local library = setmetatable({}, { __mode = "k" })
frames.library = library

local function starts(text, start)
  return sub(text, 1, #start) == start
end

-- What follows the compiler's prefix in `name`, if it has that.
local function own_name(name)
  return name and starts(name, PREFIX) and sub(name, #PREFIX + 1) or nil
end
frames.own_name = own_name

-- "library", "script", "main", "part", "modern" or "C"; or nil for the runtime's own.
local function role_of(info)
  if library[info.func] then return "library" end
  if info.what == "C" then return "C" end
  if starts(info.source, RUNTIME) then return nil end
  if not starts(info.source, LEGACY) then return "modern" end
  local mark = own_name(getlocal(info.func, 1)) or ""
  if mark == "main" or mark == "part" then return mark end
  return not starts(mark, "up_") and "script" or nil
end
frames.role_of = role_of

-- The script's own name for a variable that the backend names: its kind and name, or nil.
-- `role` is that of the function that has the variable.
function frames.origin(kind, name, role)
  if not name or name == "?" then return nil end
  local own = own_name(name)
  if own then
    name = match(own, "^%d*local_(.*)")
    if not name then return nil end
    if kind == "field" then return "local", name end
  end
  if kind == "upvalue" and role ~= "modern" then return role == "part" and "local" or nil, name end
  if kind == "field" and settings.reserved_words[name] then return "global", name end
  if kind == "method" then return "field", name end
  return (kind == "local" or kind == "global" or kind == "field" or kind == "upvalue") and kind or nil, name
end

-- Describes a function, from what `debug.getinfo` says of it.
function frames.describe(info, role)
  local frame = { func = info.func, role = role, what = "C", source = "=C", line = -1, defined = -1 }
  if role ~= "library" and role ~= "C" then
    local is_main = role == "main" or info.what == "main"
    frame.source = role == "modern" and info.source or sub(info.source, #LEGACY + 1)
    frame.what, frame.line = is_main and "main" or "Lua", info.currentline
    frame.defined = is_main and 0 or info.linedefined
  end
  return frame
end

-- Up to `limit` frames, from the innermost outward, starting at the backend's `level` as the
-- caller counts it. Each frame's `level` is counted in the same way.
function frames.collect(limit, level)
  local list, line = {}, nil
  level = level or 1
  local info = getinfo(level + 1, "Slnf")
  local role = info and role_of(info)
  while info and #list < limit do
    local caller = getinfo(level + 2, "Slnf")
    local caller_role = caller and role_of(caller)
    if role == "part" then
      line = line or info.currentline
    elseif role and (role ~= "C" or caller_role and caller_role ~= "library" and caller_role ~= "C") then
      local frame = frames.describe(info, role)
      frame.level, frame.line, frame.is_method, line = level, line or frame.line, info.namewhat == "method", nil
      if caller_role and caller_role ~= "library" then
        frame.kind, frame.name = frames.origin(info.namewhat, info.name, caller_role)
      end
      list[#list + 1] = frame
    end
    level, info, role = level + 1, caller, caller_role
  end
  return list
end

-- How many levels the backend has, above the caller.
function frames.depth()
  local low, high = 1, 2
  while getinfo(high, "l") do low, high = high, high * 2 end
  while high - low > 1 do
    local middle = math.floor((low + high) / 2)
    if getinfo(middle, "l") then low = middle else high = middle end
  end
  return low - 1
end

-- The kind and name of a frame's function: from its call, or else from where it is stored.
function frames.name(frame)
  if frame.kind then return frame.kind, frame.name end
  for name, value in step, variables.table() do
    if value == frame.func and type(name) == "string" then return "global", name end
  end
  for _, methods in next, tags.methods do
    for event, method in next, methods do
      if method == frame.func then return "tag-method", event end
    end
  end
  return nil
end

return frames
