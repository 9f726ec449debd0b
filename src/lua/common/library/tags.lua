-- The functions for tags and their methods.
local use = ...
local check, library, metamethods = use("library/check"), use("library"), use("tables/metamethods")
local raise, tables = use("errors/raise"), use("tables/access")
local tags, wording = use("tables/tags"), use("errors/wording")
local ZERO = use("language/numbers").ZERO

local type, format, methods = type, string.format, tags.methods

local function set_of(names)
  local set = {}
  for name in string.gmatch(names, "%a+") do set[name] = true end
  return set
end

local OPERATORS = "add sub mul div pow unm lt le gt ge concat "

local events = {
  all = set_of(OPERATORS .. "gettable settable index getglobal setglobal gc function"),
  deprecated = set_of("le gt ge gc"),
  -- What a type's own tag may have a method for. Nil and new tags may have any.
  of_types = {
    [tags.USERDATA] = { name = "userdata", events = set_of(OPERATORS .. "gettable settable function") },
    [tags.NUMBER] = { name = "number", events = set_of("gettable settable pow function") },
    [tags.STRING] = { name = "string", events = set_of("gettable settable function") },
    [tags.TABLE] = { name = "table", events = set_of(OPERATORS .. "index function") },
    [tags.FUNCTION] = { name = "function", events = set_of(OPERATORS .. "gettable settable setglobal") },
  },
}

function events.allows(tag, event)
  local kind = events.of_types[tag]
  return not kind or kind.events[event]
end

local function valid_tag(number)
  local tag = tags.from_script(number)
  if not methods[tag] then raise.message(format("%d is not a valid tag", number)) end
  return tag
end

local function check_event(event, verb)
  if events.deprecated[event] then
    raise.message(event == "gc" and "deprecated use: cannot " .. verb .. " the `gc' tag method from Lua"
      or "event `" .. event .. "' is deprecated")
  end
  if not events.all[event] then raise.message("`" .. string.sub(event, 1, 50) .. "' is not a valid event name") end
end

function library.tag(...)
  local value = ...
  if value == nil then check.any(1, ...) end
  return tags.to_script(tags.of(value)) + ZERO
end

-- The tags from `newtag`, by the numbers that scripts know them by.
local made_tags = {}

function library.newtag()
  local tag = metamethods.new_tag()
  local number = tags.to_script(tag) + ZERO
  made_tags[number] = tag
  return number
end

function library.settag(...)
  local t, number = ...
  if type(t) ~= "table" then check.table(1, ...) end
  local tag = made_tags[number]
  if not tag then
    -- Without a tag, the original takes a copy of the table for it.
    number = select("#", ...) > 1 and check.int(2, ...) or check.int(2, t, t)
    tag = tags.from_script(number)
    if not methods[tag] or tags.is_default(tag) then raise.message(wording.bad_tag(number)) end
  end
  if tables.is_foreign(t) then check.bad_argument(1, "a table with a metatable cannot have a tag") end
  tables.set_tag(t, tag)
  return t
end

function library.gettagmethod(...)
  local number, event = check.int(1, ...), check.string(2, ...)
  check_event(event, "get")
  return methods[valid_tag(number)][event]
end

function events.check_method(...)
  local method = select(3, ...)
  if select("#", ...) < 3 or method ~= nil and type(method) ~= "function" then
    check.bad_argument(3, "function or nil expected")
  end
  return method
end

function library.settagmethod(...)
  local number, event, method = check.int(1, ...), check.string(2, ...), events.check_method(...)
  check_event(event, "set")
  local tag = valid_tag(number)
  if not events.allows(tag, event) then
    raise.message(wording.fixed_method(event, events.of_types[tag].name, number))
  end
  local previous = methods[tag][event]
  metamethods.set_method(tag, event, method)
  return previous
end

function library.copytagmethods(...)
  -- The original looks at its last argument first.
  local source, target = check.int(2, ...), check.int(1, ...)
  local to, from = valid_tag(target), valid_tag(source)
  for event in next, events.all do
    if events.allows(to, event) and methods[to][event] ~= methods[from][event] then
      metamethods.set_method(to, event, methods[from][event])
    end
  end
  return target
end

return events
