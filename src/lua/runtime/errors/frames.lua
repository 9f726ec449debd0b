-- The call stack as a script knows it: its own functions and the library's, with none of the
-- runtime's helpers or the closures that the compiler adds. See `compile/names.rs` for the names.
local use = ...
local settings, tags, variables = use("settings"), use("tables/tags"), use("language/variables")

local type, next, match, sub = type, next, string.match, string.sub
local getinfo, getlocal = debug.getinfo, debug.getlocal
local LEGACY, RUNTIME, PREFIX = settings.legacy_chunk, settings.runtime_chunk, settings.prefix
local wrappers = use("links").wrappers or {}

local frames = {}

-- The functions that count as the library's, whichever language they are written in.
local library = setmetatable({}, { __mode = "k" })
frames.library = library

-- The functions that run a script's call hook. The frame under one is not at any line.
frames.call_hooks = {}

-- Whether a function is named by the call that it is running in, when that has a name for it.
frames.names_by_call = true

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
  if library[wrappers[info.func] or info.func] then return "library" end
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
  if own and starts(own, "global_") then return "global", sub(own, #"global_" + 1) end
  if own then
    name = match(own, "^%d*local_(.*)")
    if not name then return nil end
    if kind == "field" then return "local", name end
  end
  if kind == "upvalue" and role ~= "modern" then return role == "part" and "local" or nil, name end
  if kind == "for iterator" or name == "(for generator)" then return "local", "for iterator" end
  if kind == "method" then return "field", name end
  return (kind == "local" or kind == "global" or kind == "field" or kind == "upvalue") and kind or nil, name
end

-- A chunk that was made from a template keeps its name in an upvalue.
local function chunk_name(info)
  local upvalue, value = debug.getupvalue(info.func, 1)
  return own_name(upvalue) == "name" and value or sub(info.source, #LEGACY + 1)
end

-- Describes a function, from what `debug.getinfo` says of it.
function frames.describe(info, role)
  local frame = { role = role, what = "C", source = "=C", line = -1, defined = -1 }
  frame.func = wrappers[info.func] or info.func
  if role ~= "library" and role ~= "C" then
    local is_main = role == "main" or info.what == "main"
    frame.source = role == "modern" and info.source or chunk_name(info)
    frame.what, frame.line = is_main and "main" or "Lua", info.currentline
    frame.defined = is_main and 0 or info.linedefined
  end
  return frame
end

-- Up to `limit` frames, from the innermost outward, starting at the backend's `level` as the
-- caller counts it. Each frame's `level`, and those in its `parts`, are counted in the same way.
-- With a `snapshot`, the levels are that one's.
function frames.collect(limit, level, snapshot)
  local list, parts, line = {}, {}, nil
  level = level or 1
  local info = snapshot and snapshot[level] or not snapshot and getinfo(level + 1, "Slnf")
  local role = info and role_of(info)
  while info and #list < limit do
    local caller = snapshot and snapshot[level + 1] or not snapshot and getinfo(level + 2, "Slnf")
    local caller_role = caller and role_of(caller)
    if role == "part" then
      line = line or info.currentline
      table.insert(parts, 1, level)
    elseif frames.call_hooks[info.func] then
      line = -1
    elseif role and (role ~= "C" or caller_role and caller_role ~= "library" and caller_role ~= "C") then
      local frame = frames.describe(info, role)
      frame.level, frame.parts, frame.line = level, parts, line or frame.line
      frame.is_method = info.namewhat == "method"
      parts, line = {}, nil
      if caller_role and caller_role ~= "library" then
        frame.kind, frame.name = frames.origin(info.namewhat, info.name, caller_role)
      end
      list[#list + 1] = frame
    end
    level, info, role = level + 1, caller, caller_role
  end
  return list
end

-- How many levels a snapshot keeps at each end of the stack.
frames.SNAPSHOT_LEVELS = 200

-- What the backend says of the innermost and the outermost levels, and in `depth` how many there
-- are. This has to fit in what is left after a stack overflow, so it calls as little as it can.
function frames.snapshot()
  local low, high = 1, 2
  while getinfo(high, "l") do low, high = high, high * 2 end
  while high - low > 1 do
    local middle = (low + high - (low + high) % 2) / 2
    if getinfo(middle, "l") then low = middle else high = middle end
  end
  local snapshot = { depth = low }
  for level = 1, low do
    if level <= frames.SNAPSHOT_LEVELS or level > low - frames.SNAPSHOT_LEVELS then
      snapshot[level] = getinfo(level, "Slnf")
    end
  end
  return snapshot
end

-- The kind and name of a frame's function: from its call, or else from where it is stored.
function frames.name(frame)
  if frame.kind and frames.names_by_call then return frame.kind, frame.name end
  for name, value in variables.step do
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
