-- A list that does not keep its items alive. Adding to it costs far less than adding to a weak set.
local max, setmetatable = math.max, setmetatable

---@class WeakList
---@field items table[] With gaps where the collector has been.
---@field count integer
---@field limit integer The count at which the gaps are closed.

local weak_list = {}

local WEAK, MIN_LIMIT = { __mode = "v" }, 1024

---@return WeakList
function weak_list.new()
  return { items = setmetatable({}, WEAK), count = 0, limit = MIN_LIMIT }
end

local function close_gaps(list)
  local items, count = list.items, 0
  for index = 1, list.count do
    local item = items[index]
    items[index] = false
    if item then count, items[count + 1] = count + 1, item end
  end
  list.count, list.limit = count, max(MIN_LIMIT, 2 * count)
end

---@param list WeakList
---@param item table
function weak_list.add(list, item)
  if list.count == list.limit then close_gaps(list) end
  local count = list.count + 1
  list.count, list.items[count] = count, item
end

-- `visit` may not add to the list.
---@param list WeakList
---@param visit fun(item: table)
function weak_list.each(list, visit)
  for index = 1, list.count do
    local item = list.items[index]
    if item then visit(item) end
  end
end

return weak_list
