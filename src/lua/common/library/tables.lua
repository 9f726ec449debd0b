-- Raw access, traversal, and lists counted by their field `n`.
local use = ...
local check, library, raise, tables = use("library/check"), use("library"), use("errors/raise"), use("tables/access")
local step, wording, ZERO = use("tables/traversal").step, use("errors/wording"), use("language/numbers").ZERO

local type, select, rawget, length, put = type, select, rawget, tables.length, tables.put

-- `rawget` and `rawset` take their key and value from the end of the arguments.
local function get(...)
  local values = check.contents(1, ...)
  check.any(2, ...)
  local key = select(-1, ...)
  if key == nil then raise.message(wording.nil_index) end
  return (rawget(values, key))
end

local function set(...)
  local values = check.contents(1, ...)
  check.any(2, ...)
  check.any(3, ...)
  local key, value = select(-2, ...)
  if key == nil then raise.message(wording.nil_index) end
  put(values, key, value)
  return (select(-3, ...))
end

-- A function for each name, so that an error names the right one.
for name, access in next, { rawget = get, rawgettable = get, rawset = set, rawsettable = set } do
  library[name] = function(...) return (access(...)) end
end

function library.next(...)
  local t, previous = ...
  if type(t) ~= "table" then check.table(1, ...) end
  local key, value = step(t, previous)
  if key == nil then return nil end
  return key, value
end

function library.foreach(...)
  local t, visit = check.table(1, ...), check.callback(2, ...)
  for key, value in step, t do
    local result = visit(key, value)
    if result ~= nil then return result end
  end
end

function library.foreachi(...)
  local values, visit = check.contents(1, ...), check.callback(2, ...)
  for index = 1 + ZERO, length(values) do
    local result = visit(index, rawget(values, index))
    if result ~= nil then return result end
  end
end

function library.getn(...)
  return (length(check.contents(1, ...)))
end

function library.tinsert(...)
  local values = check.contents(1, ...)
  local last = length(values)
  local position = select("#", ...) == 2 and last + 1 or check.int(2, ...)
  put(values, "n", last + 1)
  for index = last, position, -1 do put(values, index + 1, rawget(values, index)) end
  put(values, position, (select(-1, ...)))
end

function library.tremove(...)
  local values = check.contents(1, ...)
  local last = length(values)
  local position = check.optional(check.int, last, 2, ...)
  if last <= 0 then return end
  local removed = rawget(values, position)
  for index = position, last - 1 do put(values, index, rawget(values, index + 1)) end
  put(values, "n", last - 1)
  put(values, last, nil)
  return removed
end
