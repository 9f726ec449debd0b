-- `strlower` and `strupper`.
local use = ...
local check, library = use("library/check"), use("library")

local type = type

for name, convert in next, { strlower = string.lower, strupper = string.upper } do
  library[name] = function(...)
    local text = ...
    if type(text) ~= "string" then text = check.string(1, ...) end
    return convert(text)
  end
end
