-- Puts the dialect's library among the globals, and returns what the Rust side calls.
local use = ...
local dialect, settings = use("dialect"), use("settings")

-- This replaces some natives, so it comes before any module has taken them.
if settings.direct then use("direct") end

local frames, variables = use("errors/frames"), use("language/variables")

local power = use("natives").internal.power
use("language/operators").square = function(base) return (power(base, 2)) end

local library = use("library")
for name, native in next, use("natives").legacy do library[name] = native end
local modern = { io = use("lua5/io"), os = use("lua5/os") }
use("library/assemble")({})

if not settings.owns_state then modern = use("host/hardened").fit(modern) end

for name in string.gmatch(settings.is_io_only and dialect.io_globals or dialect.globals, "%S+") do
  local value = library[name]
  if value and (dialect.is_legacy or rawget(_G, name) == nil) then
    if dialect.is_legacy then variables.environment[name] = value else rawset(_G, name, value) end
    if type(value) == "function" then frames.library[value] = true end
  end
end

for _, functions in ipairs({ use("lua5/io"), use("lua5/os"), settings.handle_metatable.__index }) do
  for _, value in next, functions do
    if type(value) == "function" then frames.library[value] = true end
  end
end

if dialect.is_legacy then variables.extras.io, variables.extras.os = modern.io, modern.os end
if dialect.is_legacy and settings.owns_state then
  use("tables/metamethods").take_over_strings()
else
  use("lua5/globals").share_files(modern)
end
if dialect.is_legacy and not settings.owns_state then use("host/globals") end
if settings.is_sandboxed and not dialect.is_legacy then use("lua5/sandbox") end
if settings.has_limits and settings.owns_state then use("lua5/limits") end
if settings.on_missing then use("host/missing") end

local entries = use("host/entries")
if settings.owns_state then use("boot/tuning") end
return entries
