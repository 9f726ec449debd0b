-- `sort`: a quicksort around the median of three. Scripts can see which items are compared, and
-- where equal ones end up, so both are as in the original.
local use = ...
local check, library, raise, tables = use("library/check"), use("library"), use("errors/raise"), use("tables/access")
local links, methods, ZERO = use("links"), use("tables/tags").methods, use("language/numbers").ZERO

local type, select, rawget, floor, getmetatable = type, select, rawget, math.floor, debug.getmetatable

local sort = {}

-- An order is the same test twice. An error in `backwards` names its operands the other way
-- round, as the original does for most of its comparisons.
sort.default_order = {
  precedes = function(a, b) return a < b end,
  backwards = function(a, b) return a < b end,
}
use("errors/backend").swap_operands[sort.default_order.backwards] = true

-- A table whose plain indexing is raw access to `values`. As a rule that is `values` itself.
local function raw_view(values)
  local metatable = getmetatable(values)
  local tag = metatable and rawget(metatable, "__tag")
  if not metatable or tag and not methods[tag].index then return values end
  return setmetatable({}, {
    __index = function(_, index) return rawget(values, index) end,
    __newindex = function(_, index, value) tables.put(values, index, value) end,
  })
end

-- Whether the items are all strings, or all numbers other than NaN. Then `<` is their default order.
local function are_comparable(items, count)
  local kind = type(items[1])
  if kind ~= "number" and kind ~= "string" then return false end
  for index = 1, count do
    local item = items[index]
    if type(item) ~= kind or item ~= item then return false end
  end
  return true
end

local function put_in_order(items, precedes, i, j)
  local at_i, at_j = items[i], items[j]
  if precedes and precedes(at_j, at_i) or not precedes and at_j < at_i then
    -- The function may have changed the table.
    at_i, at_j = items[i], items[j]
    items[i] = at_j
    items[j] = at_i
    return true
  end
end

local function invalid_order()
  raise.message("invalid order function for sorting")
end

-- The ends are in order with the pivot, which waits next to the last. Returns where it belongs.
local function partition(items, precedes, backwards, first, last)
  local pivot, up, down = items[last - 1], first, last - 1
  while true do
    up, down = up + 1, down - 1
    if precedes then
      while backwards(items[up], pivot) do
        if up > last then invalid_order() end
        up = up + 1
      end
      while precedes(pivot, items[down]) do
        if down < first then invalid_order() end
        down = down - 1
      end
    else
      while items[up] < pivot do up = up + 1 end
      while pivot < items[down] do down = down - 1 end
    end
    if down < up then return up end
    local at_up = items[up]
    items[up] = items[down]
    items[down] = at_up
  end
end

local function exchange(items, i, j)
  local at_i = items[i]
  items[i] = items[j]
  items[j] = at_i
end

-- Without `precedes` and `backwards`, the order is `<`.
local function sort_range(items, precedes, backwards, first, last)
  if first >= last then return end
  put_in_order(items, backwards, first, last)
  if last - first == 1 then return end
  local middle = floor((first + last) / 2) + ZERO
  if not put_in_order(items, precedes, first, middle) then put_in_order(items, backwards, middle, last) end
  if last - first == 2 then return end
  exchange(items, middle, last - 1)
  local split = partition(items, precedes, backwards, first, last)
  exchange(items, last - 1, split)
  -- The smaller side first, and the larger as a tail call, keeps the stack shallow.
  if split - first < last - split then
    sort_range(items, precedes, backwards, first, split - 1)
    return sort_range(items, precedes, backwards, split + 1, last)
  end
  sort_range(items, precedes, backwards, split + 1, last)
  return sort_range(items, precedes, backwards, first, split - 1)
end

local function collates_before(a, b)
  return links.collate(a, b) < 0
end

function library.sort(...)
  local values = check.contents(1, ...)
  local precedes = select("#", ...) > 1 and check.callback(2, ...)
  local items, count, backwards = raw_view(values), tables.length(values), precedes
  if not precedes and not are_comparable(items, count) then
    precedes, backwards = sort.default_order.precedes, sort.default_order.backwards
  elseif not precedes and links.collate and type(items[1]) == "string" then
    precedes, backwards = collates_before, collates_before
  end
  sort_range(items, precedes, backwards, 1 + ZERO, count)
end

return sort
