-- Lua 3.2, as it differs from 4.0.
local use = ...

for _, part in ipairs({ "wording", "tags", "operators", "globals", "library", "collector", "debug" }) do
  use("dialects/3.2/" .. part)
end
