-- `setfallback`, on top of tag methods.
local use = ...
local calls, check = use("library/calls"), use("library/check")
local fallbacks, raise, tags = use("tables/fallbacks"), use("errors/raise"), use("tables/tags")

local library = {}

-- What is returned in place of a fallback that was never set, for the script to call on.
local function nothing() end
local function unexpected_type() raise.message("unexpected type") end

local function current(name)
  if name == "arith" then return tags.methods[tags.NUMBER].pow end
  if name == "index" then return tags.methods[tags.TABLE].index or nothing end
  local method = tags.methods[tags.NIL][name == "order" and "lt" or name]
  return method or (name == "getglobal" or name == "gc") and nothing or unexpected_type
end

function library.setfallback(...)
  local name, method = check.string(1, ...), check.callback(2, ...)
  if name == "error" then return calls.swap_handler(method) or use("library").print_stack end
  if not fallbacks.exists(name) then raise.message("`" .. name .. "' is not a valid fallback name") end
  local previous = current(name)
  fallbacks.install(name, method)
  return previous
end

return { library = library, library_frames = { [nothing] = true, [unexpected_type] = true } }
