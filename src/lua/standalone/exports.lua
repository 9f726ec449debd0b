-- Returns the table that scripts call `old`: the dialect's library, and the guards.
local use = ...
local dialect, frames = use("dialect"), use("errors/frames")
local library, variables = use("library"), use("language/variables")

for name in string.gmatch("files read os format patterns random", "%a+") do use("natives/" .. name) end
use("library/assemble")({ "library/polyfills" })
use("language/string_arithmetic")

local old = use("language/guards")

for name in string.gmatch(dialect.globals, "%S+") do
  local value = library[name]
  old[name], variables.initial[name] = value, value
  if type(value) == "function" then frames.library[value] = name end
end

-- Makes real globals of names that a script assigns. Each starts with the value that it had in
-- old Lua: the library's, or nil for a name of Lua 5.
function old.share(...)
  for _, name in ipairs({ ... }) do
    variables.share(name)
    -- The files that come later cannot ask for this one.
    if name == "require" then variables.add_hidden("OLDMOON", old) end
  end
end

-- `old._INPUT` and `old._OUTPUT` are Lua 5's current files.
return setmetatable(old, {
  __index = function(_, name) return variables.computed[name] and variables.raw(name) end,
  __newindex = function(_, name, value)
    if variables.computed[name] then variables.computed[name].set(value) else rawset(old, name, value) end
  end,
})
