-- Before 4.0, tags count down from zero, and the library's functions have one of their own.
local use = ...
local check, events, tags = use("library/check"), use("library/tags"), use("tables/tags")
local merged, ZERO = use("library/overlays").merged, use("language/numbers").ZERO

local library = {}
local overlay = { library = library, events = {} }

local TYPES = { USERDATA = 0, NUMBER = -1, STRING = -2, TABLE = -3, FUNCTION = -4, C_FUNCTION = -5, NIL = -6 }

overlay.tags = merged(use("tables/tag_numbers")(TYPES, -7, true), { c_functions = use("errors/frames").library })
overlay.tag_methods = { [tags.C_FUNCTION] = {} }

overlay.events.deprecated = {}
overlay.events.of_types = merged(events.of_types, {
  [tags.C_FUNCTION] = events.of_types[tags.FUNCTION],
  [tags.TABLE] = { name = "table", events = merged(events.of_types[tags.TABLE].events, { gc = true }) },
})

-- Anything that can be called will do as a method.
function overlay.events.check_method(...)
  return check.any(3, ...)
end

function library.tag(value)
  return tags.to_script(tags.of(value)) + ZERO
end

function library.type(...)
  local value = ...
  if value == nil then check.any(1, ...) end
  return type(value), tags.to_script(tags.of(value)) + ZERO
end

return overlay
