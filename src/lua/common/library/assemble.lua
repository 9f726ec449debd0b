-- Returns a function that completes `library` for the dialect: Lua 4.0's functions, then the side's
-- `own_modules`, then the overlays from the newest dialect back.
local use = ...
local dialect, links, overlays = use("dialect"), use("links"), use("library/overlays")

local MODULES = "base collector calls tags tables sort strings math debug"

return function(own_modules)
  for name in string.gmatch(MODULES, "%a+") do use("library/" .. name) end
  for _, name in ipairs(own_modules) do use(name) end
  for name in string.gmatch(dialect.overlays, "%S+") do overlays.apply(use(name)) end
  if not dialect.has_file_globals then
    use("language/variables").hide_current_files({ _INPUT = links.stdin, _OUTPUT = links.stdout })
  end
end
