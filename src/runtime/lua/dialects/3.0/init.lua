-- Lua 3.0, as it differs from 3.1.
local use = ...

for _, part in ipairs({ "wording", "numbers", "library", "strings", "fallbacks" }) do
  use("dialects/3.0/" .. part)
end
