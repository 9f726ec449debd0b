-- Shorter ways through `call`, for its usual table of arguments and its usual error handler.
local use = ...
local calls, is_plain = use("library/calls"), use("language/variables").is_plain

local globals, next, rawget = _G, next, rawget
local any_arguments, swap_any = calls.arguments, calls.swap_handler

-- A table with only the keys 1 and 2, or fewer, needs no counting.
function calls.arguments(values)
  local key, first = next(values)
  if key == nil then return end
  if key == 1 then
    local following, second = next(values, 1)
    if following == nil then return first end
    if following == 2 and next(values, 2) == nil then return first, second end
  end
  return any_arguments(values)
end

-- As a rule the handler is a plain global, and needs none of the emulation.
function calls.swap_handler(handler)
  local previous = is_plain._ERRORMESSAGE and rawget(globals, "_ERRORMESSAGE")
  if not previous then return swap_any(handler) end
  globals._ERRORMESSAGE = handler
  return previous
end
