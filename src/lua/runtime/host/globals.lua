-- Shares globals between legacy scripts and the Lua 5 code in a host's state. A name lives in the
-- table of the era that first assigned it, and the other era reads and assigns it there.
local use = ...
local frames, values, variables = use("errors/frames"), use("host/values"), use("language/variables")

local modern, rawget, rawset, type = _G, rawget, rawset, type

-- To an old script these are ordinary names, which start as nil.
local is_standard = { ffi = true }
for name in string.gmatch(use("dialect").lua5_globals, "%S+") do is_standard[name] = true end

-- A table is not copied: it would be copied anew at every read.
local function for_legacy(value)
  if type(value) == "table" then return value end
  return values.convert(value)
end

setmetatable(variables.extras, {
  __index = function(_, name)
    if not is_standard[name] then return for_legacy(rawget(modern, name)) end
  end,
})

function variables.assign_elsewhere(name, value)
  if is_standard[name] or rawget(modern, name) == nil then return false end
  rawset(modern, name, value)
  return true
end

-- A metatable that the host has set stays, and then its code sees no legacy globals.
if debug.getmetatable(modern) then return end

setmetatable(modern, {
  __index = function(_, name)
    if not is_standard[name] then return variables.raw(name) end
  end,
  __newindex = function(_, name, value)
    local old = variables.raw(name)
    if old == nil or is_standard[name] or frames.library[old] then return rawset(modern, name, value) end
    variables.environment[name] = for_legacy(value)
  end,
})
