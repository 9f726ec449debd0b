-- The debug library needs the original's stack, so its functions only say that.
local use = ...
local library, raise = use("library"), use("errors/raise")

for name in string.gmatch(use("dialect").debug_library, "%S+") do
  library[name] = function() raise.message("`" .. name .. "' is part of the debug library, which is not migrated") end
end
