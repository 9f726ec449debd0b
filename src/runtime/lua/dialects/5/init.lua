-- Lua 5 keeps its own globals, and gets the legacy ones that it lacks.
local use = ...
local library, internal = use("library"), use("natives").internal

for name in next, library do
  if rawget(_G, name) ~= nil then library[name] = nil end
end

local globals = _G

-- The stock `print` would go around our buffer, and so out of order with `write`.
function library.print(...)
  local values = table.pack(...)
  for position = 1, values.n do
    internal.print(position > 1 and "\t" or "", globals.tostring(values[position]))
  end
  internal.print("\n")
end
