-- The tables that the library makes.
local use = ...
local metatables, TABLE = use("tables/metatables"), use("tables/tags").TABLE

return {
  new = function() return metatables.if_needed({}, TABLE) end,
  arguments = function(...) return metatables.if_needed(table.pack(...), TABLE) end,
}
