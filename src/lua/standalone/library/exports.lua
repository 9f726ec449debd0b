-- Adds the dialect's library to the table that scripts call `old`.
local use = ...
local dialect, frames, old = use("dialect"), use("errors/frames"), use("guards")
local library, variables = use("library"), use("language/variables")

-- A tree gets only those of these parts that it needs.
local NATIVES = "bases files format letter_case os patterns random read"
for name in string.gmatch(NATIVES, "%S+") do use("natives/" .. name) end
use("library/assemble")({ "library/call_shortcuts", "library/math_polyfills", "library/sort_order" })

local is_omitted = {}
for name in string.gmatch(dialect.omitted, "%S+") do is_omitted[name] = true end

for name in string.gmatch(dialect.globals, "%S+") do
  local value = library[name]
  variables.initial[name] = value
  if not is_omitted[name] then old[name] = value end
  if type(value) == "function" then frames.library[value] = name end
end

---Makes real globals of names that a script assigns. Each starts with the value that it had in
---old Lua: the library's, or nil for a name of Lua 5.
---@param ... string
function old.share(...)
  for _, name in ipairs({ ... }) do
    variables.share(name)
    -- The files that come later cannot ask for this one.
    if name == "require" then variables.add_hidden("OLDMOON", old) end
  end
end

-- `old._INPUT` and `old._OUTPUT` are Lua 5's current files.
setmetatable(old, {
  __index = function(_, name) return variables.computed[name] and variables.raw(name) end,
  __newindex = function(_, name, value)
    if variables.computed[name] then variables.computed[name].set(value) else rawset(old, name, value) end
  end,
})
