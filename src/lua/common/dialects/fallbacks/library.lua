-- `setfallback`, on top of tag methods: in Lua 3.0, and in 3.1 and 3.2 if they were built with it.
local use = ...
local calls, check = use("library/calls"), use("library/check")
local fallbacks, raise, tags = use("tables/fallbacks"), use("errors/raise"), use("tables/tags")
local events, internal, numbers = use("library/tags"), use("natives").internal, use("language/numbers")

local library = {}

-- What is returned in place of a fallback that was never set, for the script to call on.
local function nothing() end
local function unexpected_type() raise.message("unexpected type") end
local function print_error(message) internal.alert("lua: ", numbers.text(message) or "unknown error", "\n") end

local function current(name)
  if name == "arith" then return tags.methods[tags.NUMBER].pow end
  local holder = name == "index" and not events.allows(tags.NIL, name) and tags.TABLE or tags.NIL
  local method = tags.methods[holder][name == "order" and "lt" or name]
  return method or (name == "getglobal" or name == "gc" or name == "index") and nothing or unexpected_type
end

function library.setfallback(...)
  local name, method = check.string(1, ...), check.callback(2, ...)
  if name == "error" then return calls.swap_handler(method) or print_error end
  if not fallbacks.exists(name) then raise.message("`" .. name .. "' is not a valid fallback name") end
  local previous = current(name)
  fallbacks.install(name, method)
  return previous
end

return { library = library, library_frames = { [nothing] = true, [unexpected_type] = true, [print_error] = true } }
