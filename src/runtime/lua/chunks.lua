-- Loads and runs chunks in the runtime's dialect. A chunk's `name` is "@file", "=label" or
-- its own text.
local use = ...
local errors, support, wording = use("errors"), use("support"), use("wording")
local internal, settings = use("natives").internal, use("settings")
local environment = use("variables").environment

local load, gsub, match = load, string.gsub, string.match

local chunks = {}

local function load_legacy(source, name)
  local text, problem, token, line, version = internal.translate(source)
  if text then
    local chunk
    chunk, problem = load(text, settings.legacy_chunk .. name, "t", environment)
    if chunk then return chunk(support) end
    -- What we generate is valid, so only one of the backend's limits can be in the way.
    problem, token, line = "function or expression too complex", "?", tonumber(match(problem, ".*:(%d+):")) or 1
  end
  local hint = version and "\n  this is valid Lua " .. version .. ": run it with --lua " .. version or ""
  return nil, wording.syntax_error(problem, token, line, name) .. hint
end

local function load_modern(source, name)
  return load(gsub(source, "^#[^\n]*", ""), name, "t")
end

local load_source = use("dialect").is_legacy and load_legacy or load_modern

-- Each of these returns true and the chunk's results, or false and a status.

function chunks.run(source, name, ...)
  local chunk, message = load_source(source, name)
  if not chunk then return false, errors.report(message, errors.SYNTAX) end
  return errors.protect(chunk, ...)
end

-- Runs the bytes of a file, as people save them.
function chunks.run_saved(bytes, name, ...)
  local source, problem = internal.decode_script(bytes)
  if source then return chunks.run(source, name, ...) end
  return false, errors.report("cannot run " .. wording.chunk(name, 80) .. ": " .. problem, errors.SYNTAX)
end

-- With no path, runs standard input. A file error also returns its message and `errno`.
function chunks.run_file(path, ...)
  local bytes, message, number
  if path then bytes, message, number = internal.read_script(path) else bytes, message, number = internal.read_script() end
  if not bytes then return false, errors.FILE, message, number end
  return chunks.run_saved(bytes, "@" .. (path or "(stdin)"), ...)
end

return chunks
