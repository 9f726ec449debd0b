-- `dofile` and `dostring` load Lua 5. Code that was not migrated still finds the old library.
local use = ...
local dialect, errors, variables = use("dialect"), use("errors"), use("language/variables")

local chunks = {}

local function load_with(environment, source, name)
  if not setfenv then return load(source, name, "t", environment) end
  local chunk, problem = loadstring(source, name)
  return chunk and setfenv(chunk, environment), problem
end

-- These two return true and the chunk's results, or false and a status.

-- A string that was migrated takes this module from its `...`.
function chunks.run(source, name)
  local is_migrated = string.find(source, dialect.marker, 1, true)
  local environment = is_migrated and _G or variables.mixed_environment
  if not is_migrated then source = use("language/carriage_returns").escape(source) end
  local chunk, problem = load_with(environment, source, name)
  if chunk then return errors.protect(chunk, use("exports")) end
  errors.report(problem)
  return false, errors.SYNTAX
end

-- With no path, runs standard input.
function chunks.run_file(path)
  local file = io.stdin
  if path then file = io.open(path, "rb") end
  local source = file and file:read("*a")
  if path and file then file:close() end
  if not source then return false, errors.FILE end
  source = string.gsub(string.gsub(string.gsub(source, "^\239\187\191", ""), "^#[^\n]*", ""), "\26+$", "")
  return chunks.run(source, "@" .. (path or "(stdin)"))
end

return chunks
