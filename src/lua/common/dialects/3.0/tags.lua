-- Lua 3.0 numbers its tags otherwise, has none for closed files, and gives nil no `index` method.
local use = ...
local events, merged, tags = use("library/tags"), use("library/overlays").merged, use("tables/tags")

local TYPES = { USERDATA = 0, C_FUNCTION = -4, FUNCTION = -5, TABLE = -6, STRING = -7, NUMBER = -8, NIL = -9 }

local of_nil = { name = "nil", events = merged(events.all, { index = false }) }

return {
  tags = use("tables/tag_numbers")(TYPES, -10, false),
  events = { of_types = merged(events.of_types, { [tags.NIL] = of_nil }) },
}
