-- The functions for tags and their methods.
local use = ...
local check, library, metamethods = use("check"), use("library"), use("metamethods")
local raise, tables, tags = use("raise"), use("tables"), use("tags")
local ZERO = use("numbers").ZERO

local type, format, methods = type, string.format, tags.methods

local function set_of(names)
  local set = {}
  for name in string.gmatch(names, "%a+") do set[name] = true end
  return set
end

local OPERATORS = "add sub mul div pow unm lt concat "
local EVENTS = set_of(OPERATORS .. "gettable settable index getglobal setglobal gc function")
local DEPRECATED = set_of("le gt ge")

-- The events that a type's own tag may have a method for. Nil and new tags may have any.
local TYPES = {
  [tags.USERDATA] = { name = "userdata", events = set_of(OPERATORS .. "gettable settable function") },
  [tags.NUMBER] = { name = "number", events = set_of("gettable settable pow function") },
  [tags.STRING] = { name = "string", events = set_of("gettable settable function") },
  [tags.TABLE] = { name = "table", events = set_of(OPERATORS .. "index function") },
  [tags.FUNCTION] = { name = "function", events = set_of(OPERATORS .. "gettable settable setglobal") },
}

local function allows(tag, event)
  return not TYPES[tag] or TYPES[tag].events[event]
end

local function check_tag(tag)
  if not methods[tag] then raise.message(format("%d is not a valid tag", tag)) end
end

local function check_event(tag, event, verb)
  if event == "gc" then raise.message("deprecated use: cannot " .. verb .. " the `gc' tag method from Lua") end
  if DEPRECATED[event] then raise.message("event `" .. event .. "' is deprecated") end
  if not EVENTS[event] then raise.message("`" .. string.sub(event, 1, 50) .. "' is not a valid event name") end
  check_tag(tag)
end

function library.tag(...)
  return tags.of(check.any(1, ...)) + ZERO
end

function library.newtag()
  return metamethods.new_tag() + ZERO
end

function library.settag(...)
  local t, tag = check.table(1, ...), check.int(2, ...)
  if not methods[tag] or tags.is_default(tag) then
    raise.message(format("tag %d was not created by `newtag'", tag))
  end
  if tables.is_foreign(t) then check.bad_argument(1, "a table with a metatable cannot have a tag") end
  tables.set_tag(t, tag)
  return t
end

function library.gettagmethod(...)
  local tag, event = check.int(1, ...), check.string(2, ...)
  check_event(tag, event, "get")
  return methods[tag][event]
end

function library.settagmethod(...)
  local tag, event, method = check.int(1, ...), check.string(2, ...), select(3, ...)
  if select("#", ...) < 3 or method ~= nil and type(method) ~= "function" then
    check.bad_argument(3, "function or nil expected")
  end
  check_event(tag, event, "set")
  if not allows(tag, event) then
    local suffix = (tag == tags.TABLE or tag == tags.USERDATA) and " with default tag" or ""
    raise.message("cannot change `" .. event .. "' tag method for type `" .. TYPES[tag].name .. "'" .. suffix)
  end
  local previous = methods[tag][event]
  metamethods.set_method(tag, event, method)
  return previous
end

function library.copytagmethods(...)
  -- The original looks at its last argument first.
  local from, to = check.int(2, ...), check.int(1, ...)
  check_tag(to)
  check_tag(from)
  for event in next, EVENTS do
    if allows(to, event) and methods[to][event] ~= methods[from][event] then
      metamethods.set_method(to, event, methods[from][event])
    end
  end
  return to
end
