-- `setfallback`, which sets a method for every type's own tag at once.
local use = ...
local calls, check, events, library = use("library/calls"), use("check"), use("library/tags"), use("library")
local metamethods, raise, tags = use("metamethods"), use("raise"), use("tags")

local fallbacks = {}

local TYPES = { tags.USERDATA, tags.NIL, tags.NUMBER, tags.STRING, tags.TABLE, tags.FUNCTION, tags.C_FUNCTION }

-- The fallbacks that stand for several events.
local GROUPS = { arith = { "add", "sub", "mul", "div", "pow", "unm" }, order = { "lt", "le", "gt", "ge" } }

function fallbacks.install(name, method)
  for _, event in ipairs(GROUPS[name] or { name }) do
    for _, tag in ipairs(name == "getglobal" and { tags.NIL } or TYPES) do
      if events.allows(tag, event) then metamethods.set_method(tag, event, method) end
    end
  end
end

-- What is returned in place of a fallback that was never set, for the script to call on.
local function nothing() end
local function unexpected_type() raise.message("unexpected type") end

use("frames").library[nothing], use("frames").library[unexpected_type] = true, true

local function current(name)
  if name == "arith" then return tags.methods[tags.NUMBER].pow end
  if name == "index" then return tags.methods[tags.TABLE].index or nothing end
  local method = tags.methods[tags.NIL][name == "order" and "lt" or name]
  return method or (name == "getglobal" or name == "gc") and nothing or unexpected_type
end

function library.setfallback(...)
  local name, method = check.string(1, ...), check.callback(2, ...)
  if name == "error" then return calls.swap_handler(method) or library.print_stack end
  if not (GROUPS[name] or events.all[name]) then raise.message("`" .. name .. "' is not a valid fallback name") end
  local previous = current(name)
  fallbacks.install(name, method)
  return previous
end

return fallbacks
