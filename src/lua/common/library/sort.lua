-- `sort`: a quicksort around the median of three. Scripts can see which items are compared, and
-- where equal ones end up, so both are as in the original.
local use = ...
local check, library, raise, tables = use("library/check"), use("library"), use("errors/raise"), use("tables/access")
local ZERO = use("language/numbers").ZERO

local rawget, floor, put = rawget, math.floor, tables.put

local sort = {}

-- An order is the same test twice. An error in `backwards` names its operands the other way
-- round, as the original does for most of its comparisons.
sort.default_order = {
  precedes = function(a, b) return a < b end,
  backwards = function(a, b) return a < b end,
}
use("errors/backend").swap_operands[sort.default_order.backwards] = true

local function exchange(values, i, j)
  local at_i, at_j = rawget(values, i), rawget(values, j)
  put(values, i, at_j)
  put(values, j, at_i)
end

local function put_in_order(values, precedes, i, j)
  local is_reversed = precedes(rawget(values, j), rawget(values, i))
  if is_reversed then exchange(values, i, j) end
  return is_reversed
end

local function check_bound(is_within)
  if not is_within then raise.message("invalid order function for sorting") end
end

-- The ends are in order with the pivot, which waits next to the last. Returns where it belongs.
local function partition(values, order, first, last)
  local precedes, backwards = order.precedes, order.backwards
  local pivot, up, down = rawget(values, last - 1), first, last - 1
  while true do
    up, down = up + 1, down - 1
    while backwards(rawget(values, up), pivot) do
      check_bound(up <= last)
      up = up + 1
    end
    while precedes(pivot, rawget(values, down)) do
      check_bound(down >= first)
      down = down - 1
    end
    if down < up then break end
    exchange(values, up, down)
  end
  exchange(values, last - 1, up)
  return up
end

local function sort_range(values, order, first, last)
  if first >= last then return end
  put_in_order(values, order.backwards, first, last)
  if last - first == 1 then return end
  local middle = floor((first + last) / 2) + ZERO
  if not put_in_order(values, order.precedes, first, middle) then
    put_in_order(values, order.backwards, middle, last)
  end
  if last - first == 2 then return end
  exchange(values, middle, last - 1)
  local split = partition(values, order, first, last)
  -- The smaller side first, and the larger as a tail call, keeps the stack shallow.
  if split - first < last - split then
    sort_range(values, order, first, split - 1)
    return sort_range(values, order, split + 1, last)
  end
  sort_range(values, order, split + 1, last)
  return sort_range(values, order, first, split - 1)
end

function library.sort(...)
  local values = check.contents(1, ...)
  local precedes = check.optional(check.callback, nil, 2, ...)
  local order = precedes and { precedes = precedes, backwards = precedes } or sort.default_order
  sort_range(values, order, 1 + ZERO, tables.length(values))
end

return sort
