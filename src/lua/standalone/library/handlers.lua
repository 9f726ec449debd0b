-- `call` swaps the error handler twice. As a rule that is a plain global, and needs none of the emulation.
local use = ...
local calls, is_plain = use("library/calls"), use("language/variables").is_plain

local globals, rawget, swap_any = _G, rawget, calls.swap_handler

function calls.swap_handler(handler)
  local previous = is_plain._ERRORMESSAGE and rawget(globals, "_ERRORMESSAGE")
  if not previous then return swap_any(handler) end
  globals._ERRORMESSAGE = handler
  return previous
end
