-- What migrated scripts need of old Lua, for Lua 5.1 to 5.4 and LuaJIT. `oldmoon migrate` writes
-- this file anew on each run. It is under the MIT licence.
--
-- Each part is a function that takes `use`, which loads another part once. `exports` is the
-- place to start reading.

local function copy(library)
  local result = {}
  for name, value in next, library do result[name] = value end
  return result
end

-- Old scripts assign names such as `string` and `type`, so the parts see copies.
local private = copy(_G)
private.string, private.table, private.math = copy(string), copy(table), copy(math)
private.io, private.os = copy(io), copy(os)
if setfenv then setfenv(1, private) end
local _ENV = private -- luacheck: no unused

-- The parts are written for Lua 5.4 and LuaJIT. This is what the others lack.
private.table.unpack = table.unpack or unpack
private.table.pack = table.pack or function(...) return { n = select("#", ...), ... } end
if not pcall(string.format, "%p", private) then
  local format = string.format
  function private.string.format(template, ...)
    if string.sub(template, -2) ~= "%p" then return format(template, ...) end
    return format(string.sub(template, 1, -3), ...) .. string.match(tostring((select(-1, ...))), "0?x?%x*%)?$")
  end
end

-- In compiled code, some releases of LuaJIT now and then end a loop over `next` early.
if jit then
  local next = next
  function private.next(t, key) return next(t, key) end
  jit.off(private.next)
end

local parts, loaded = {}, {} -- luacheck: ignore 241

-- A part that the tree does not need is left out, and counts as empty.
local function use(name)
  if loaded[name] == nil then loaded[name] = not parts[name] and {} or parts[name](use) or true end
  return loaded[name]
end

-- PARTS

return use("exports")
