-- Before 4.0, tags count down from zero, and the library's functions have one of their own.
local use = ...
local check, events, library, tags = use("check"), use("library/tags"), use("library"), use("tags")
local ZERO = use("numbers").ZERO

local numbering = {}

-- `types` has the numbers of the types' tags. Those of later tags go on from `first_new`.
function numbering.set(types, first_new)
  local by_number = {}
  for name, number in next, types do by_number[number] = tags[name] end
  local by_tag = {}
  for number, tag in next, by_number do by_tag[tag] = number end
  local last_file = numbering.has_closed_tag and tags.FILE or tags.CLOSED_FILE

  function tags.to_script(tag)
    return by_tag[tag] or first_new - (math.max(tag, last_file) - last_file)
  end

  function tags.from_script(number)
    if number == first_new then return tags.FILE end
    return by_number[number] or number < first_new and last_file + first_new - number or nil
  end
end

numbering.has_closed_tag = true
numbering.set({ USERDATA = 0, NUMBER = -1, STRING = -2, TABLE = -3, FUNCTION = -4, C_FUNCTION = -5, NIL = -6 }, -7)

tags.c_functions, tags.methods[tags.C_FUNCTION] = use("frames").library, {}
events.of_types[tags.C_FUNCTION] = events.of_types[tags.FUNCTION]
events.of_types[tags.TABLE].events.gc = true
events.deprecated = {}

-- Anything that can be called will do as a method.
function events.check_method(...)
  return check.any(3, ...)
end

function library.tag(value)
  return tags.to_script(tags.of(value)) + ZERO
end

function library.type(...)
  local value = check.any(1, ...)
  return type(value), tags.to_script(tags.of(value)) + ZERO
end

return numbering
