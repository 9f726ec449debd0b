-- What compiled code calls. It reaches these through locals that no script can name.
local use = ...
local constructors, loops, operators = use("tables/constructors"), use("language/loops"), use("language/operators")
local presized, settings = use("tables/presized"), use("settings")

local sub, unpack, build_data = string.sub, table.unpack, settings.build_data

local support = {
  table = setmetatable, shapes = constructors.shapes, build = constructors.build, flatten = constructors.flatten,
  arguments = constructors.arguments,
  concat2 = operators.concat2, concat3 = operators.concat3, concat4 = operators.concat4, join = operators.join,
  greater = operators.greater, power = operators.pow,
  pairs = loops.pairs, limit = loops.limit, range = loops.range, advance = loops.advance,
  pack = table.pack,
}

-- The globals whose names Lua 5 reserves, under names that it does not.
local environment, REAL_NAME = use("language/variables").environment, #(settings.prefix .. "global_") + 1
support.reserved = setmetatable({}, {
  __index = function(_, name) return environment[sub(name, REAL_NAME)] end,
  __newindex = function(_, name, value) environment[sub(name, REAL_NAME)] = value end,
})

-- For `{}`, which is about to be filled: growing from nothing would take most of that time. But spare
-- room upsets the backend's own order of a list, so there is none where that order can show.
local ROOM = settings.keeps_order and not settings.has_raw_stores and 4 or 0

function support.blank()
  return (presized(ROOM, ROOM))
end

-- The function that makes a chunk's data constructors: see `compile/data.rs`. `visit` gets each table.
---@param bytes string
---@param shapes table[]
---@param visit? fun(t: table)
function support.data(bytes, shapes, visit)
  return function(offset, holes) return (build_data(bytes, shapes, offset, holes, visit)) end
end

-- Compiled code looks out for Ctrl-C only where it calls a function.
function support.poll() end

-- Keeps `return f()` from being a tail call.
function support.pass(...)
  return ...
end

function support.unpack(results, first)
  return unpack(results, first or 1, results.n)
end

-- `object:name`, for a name that cannot follow a colon.
function support.bind(object, name)
  local method = object[name]
  return function(...) return method(object, ...) end
end

-- Debugged code has more to call, which is loaded only for it.
return setmetatable(support, { __index = function(_, name) return use("debug/hooks").support[name] end })
