-- Tags, and the methods set on them. metamethods.lua makes the backend call those.
local use = ...
local is_open = use("natives").internal.is_open

local type, rawget, getmetatable = type, rawget, debug.getmetatable

-- These are Lua 4.0's numbers. Other dialects translate them where a script sees them.
local tags = { USERDATA = 0, NIL = 1, NUMBER = 2, STRING = 3, TABLE = 4, FUNCTION = 5 }

-- For each tag, its methods by event.
local methods = {}
tags.methods = methods

local last = -1

function tags.new()
  last = last + 1
  methods[last] = {}
  return last
end

for _ = tags.USERDATA, tags.FUNCTION do tags.new() end
tags.FILE, tags.CLOSED_FILE = tags.new(), tags.new()

-- Before 4.0, the library's functions have a tag of their own. `c_functions` is then their set.
tags.C_FUNCTION = -1

-- The tags that a host has given to its userdata.
tags.of_userdata = setmetatable({}, { __mode = "k" })

function tags.to_script(tag) return tag end
function tags.from_script(number) return number end

-- The tags of the types, which no table can be given.
function tags.is_default(tag)
  return tag <= tags.FUNCTION
end

local by_type = { number = tags.NUMBER, string = tags.STRING, ["function"] = tags.FUNCTION }
local NIL, TABLE = tags.NIL, tags.TABLE

function tags.of(value)
  if value == nil then return NIL end
  local kind = type(value)
  if kind == "table" then
    local metatable = getmetatable(value)
    return metatable and rawget(metatable, "__tag") or TABLE
  end
  if kind == "function" and tags.c_functions and tags.c_functions[value] then return tags.C_FUNCTION end
  if kind == "boolean" then return value and tags.NUMBER or tags.NIL end
  if kind == "userdata" and tags.of_userdata[value] then return tags.of_userdata[value] end
  local state = kind == "userdata" and is_open(value)
  return by_type[kind] or state == 1 and tags.FILE or state == 0 and tags.CLOSED_FILE or tags.USERDATA
end

return tags
