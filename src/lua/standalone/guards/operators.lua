-- The guards for a tree that has methods for its operators.
local use = ...
local guards, metatables, support = use("guards"), use("tables/metatables"), use("language/support")
local TABLE = use("tables/tags").TABLE

guards.join, guards.power = support.join, support.power
guards.lt, guards.le, guards.gt, guards.ge = support.lt, support.le, support.gt, support.ge

---A new table that answers to the methods of the tables' own tag.
---@param t table
---@return table
function guards.table(t)
  return setmetatable(t, metatables.untracked(TABLE))
end
