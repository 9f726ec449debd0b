-- Raw access, traversal, and lists counted by their field `n`.
local use = ...
local check, library, raise, tables = use("library/check"), use("library"), use("errors/raise"), use("tables/access")
local numbers, step, wording = use("language/numbers"), use("tables/traversal").step, use("errors/wording")

local type, select, rawget, floor = type, select, rawget, math.floor
local contents, length, put, ZERO = tables.contents, tables.length, tables.put, numbers.ZERO

-- A field `n` up to this needs no cast. A table that has one is not a proxy, since those are empty.
local MAX_COUNT = 2 ^ 31 - 1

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
for _, name in ipairs({ "rawget", "rawgettable" }) do
  library[name] = function(...)
    local t, key = ...
    if key == nil or type(t) ~= "table" or select("#", ...) > 2 then return (get(...)) end
    return (rawget(contents(t), key))
  end
end

for _, name in ipairs({ "rawset", "rawsettable" }) do
  library[name] = function(...)
    local t, key, value = ...
    if key == nil or type(t) ~= "table" or select("#", ...) ~= 3 then return (set(...)) end
    put(contents(t), key, value)
    return t
  end
end

function library.next(...)
  local t, previous = ...
  if type(t) ~= "table" then check.table(1, ...) end
  local key, value = step(t, previous)
  if key == nil then return nil end
  return key, value
end

function library.foreach(...)
  local t, visit = ...
  if type(t) ~= "table" then check.table(1, ...) end
  if type(visit) ~= "function" then check.callback(2, ...) end
  for key, value in step, t do
    local result = visit(key, value)
    if result ~= nil then return result end
  end
end

function library.foreachi(...)
  local t, visit = ...
  if type(t) ~= "table" then check.table(1, ...) end
  if type(visit) ~= "function" then check.callback(2, ...) end
  local values = contents(t)
  for index = 1 + ZERO, length(values) do
    local result = visit(index, rawget(values, index))
    if result ~= nil then return result end
  end
end

function library.getn(...)
  local t = ...
  if type(t) ~= "table" then check.table(1, ...) end
  local count = rawget(t, "n")
  if type(count) == "number" and count >= 0 and count <= MAX_COUNT then return floor(count) + ZERO end
  return (length(contents(t)))
end

function library.tinsert(...)
  local t, value = ...
  if type(t) ~= "table" then check.table(1, ...) end
  local last, is_append = rawget(t, "n"), select("#", ...) == 2
  if is_append and type(last) == "number" and last >= 0 and last <= MAX_COUNT then
    last = floor(last) + 1 + ZERO
    t.n = last
    put(t, last, value)
    return
  end
  local values = contents(t)
  last = length(values)
  local position = is_append and last + 1 or check.int(2, ...)
  put(values, "n", last + 1)
  for index = last, position, -1 do put(values, index + 1, rawget(values, index)) end
  put(values, position, (select(-1, ...)))
end

function library.tremove(...)
  local t = ...
  if type(t) ~= "table" then check.table(1, ...) end
  local last, is_pop = rawget(t, "n"), select("#", ...) == 1
  if is_pop and type(last) == "number" and last >= 1 and last <= MAX_COUNT then
    last = floor(last) + ZERO
    local removed = rawget(t, last)
    t.n = last - 1
    if removed == nil then put(t, last, nil) else t[last] = nil end
    return removed
  end
  local values = contents(t)
  last = length(values)
  local position = is_pop and last or check.int(2, ...)
  if last <= 0 then return end
  local removed = rawget(values, position)
  for index = position, last - 1 do put(values, index, rawget(values, index + 1)) end
  put(values, "n", last - 1)
  put(values, last, nil)
  return removed
end
