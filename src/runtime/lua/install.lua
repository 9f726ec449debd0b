-- Puts the dialect's library among the globals, and returns what the Rust side calls.
local use = ...
local dialect, settings, variables = use("dialect"), use("settings"), use("variables")
local chunks, errors, frames = use("chunks"), use("errors"), use("frames")

local library = use("library")
for name, native in next, use("natives").legacy do library[name] = native end
for _, part in ipairs({ "base", "calls", "tags", "tables", "sort", "strings", "math", "debug" }) do
  use("library/" .. part)
end
local modern = { io = use("library/io"), os = use("library/os") }
for _, overlay in ipairs(dialect.overlays) do use("dialects/" .. overlay) end

for name in string.gmatch(dialect.globals, "%S+") do
  local value = library[name]
  if value then variables.environment[name] = value end
  if type(value) == "function" then frames.library[value] = true end
end

for _, functions in ipairs({ modern.io, modern.os, settings.handle_metatable.__index }) do
  for _, value in next, functions do
    if type(value) == "function" then frames.library[value] = true end
  end
end

for name, functions in next, modern do
  if dialect.is_legacy then
    variables.extras[name] = functions
  else
    _G[name], package.loaded[name] = functions, functions
  end
end

if dialect.is_legacy and settings.owns_state then use("metamethods").take_over_strings() end

-- Returns nil and the results; or a status, a message and maybe an `errno`.
local function outcome(is_done, ...)
  if is_done then return nil, ... end
  local status, message, number = ...
  return status, message or errors.message, number
end

local function entry(run)
  return function(...)
    errors.message = nil
    return outcome(run(...))
  end
end

return {
  run = entry(chunks.run),
  run_file = entry(chunks.run_file),
  environment = variables.environment,
  new_table = use("constructors").new,
}
