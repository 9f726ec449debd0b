-- Loads and runs chunks in the runtime's dialect. A chunk's `name` is "@file", "=label" or
-- its own text.
local use = ...
local errors, support, wording = use("errors"), use("language/support"), use("errors/wording")
local internal, settings = use("natives").internal, use("settings")
local environment = use("language/variables").environment

local load, find, gsub, match, sub = load, string.find, string.gsub, string.match, string.sub

local chunks = {}

-- Once any script mentions a function that looks inside others, all later ones are compiled to
-- be debugged. These are the names of the files from before.
local is_debugged = false
chunks.plain_files = {}

local function mentions(source, name)
  return find(source, name, 1, true) and find(source, name .. "%f[^%w_]")
end

local function mentions_debugging(source)
  return find(source, "hook", 1, true) and (mentions(source, "setlinehook") or mentions(source, "setcallhook"))
    or find(source, "tlocal", 1, true) and (mentions(source, "getlocal") or mentions(source, "setlocal"))
end

-- Lua 5.4's parser shares the C stack with callbacks. If this does not load, they have used it up.
local SHALLOW_CHUNK = "return " .. string.rep("{", 20) .. string.rep("}", 20)

-- Without `pcall`, Lua 5.4 would give its parser's overflow to the script's error handler.
local function load_text(text, name)
  local is_done, chunk, problem = pcall(load, text, name, "t", environment)
  if not is_done then error(chunk, 0) end
  return chunk, problem
end

-- Whether a person, rather than a script, will read what is wrong with this chunk.
local function is_shown_to_user(name)
  local handler, library = errors.handler(), use("library")
  local is_stock = type(handler) ~= "function" or handler == library._ERRORMESSAGE or handler == library.print_stack
  return is_stock and sub(name, 1, 1) == "@"
end

local function refusal(name, problem, token, line, hint, is_for_user)
  if is_for_user and not is_shown_to_user(name) then hint = nil end
  return nil, wording.syntax_error(problem, token, line, name) .. (hint and "\n  " .. hint or ""), line
end

-- Takes what `translate` returns.
local function load_translated(name, text, ...)
  if not text then return refusal(name, ...) end
  local chunk, problem = load_text(text, settings.legacy_chunk .. name)
  if chunk then return chunk(support) end
  if not load_text(SHALLOW_CHUNK, name) then error("stack overflow", 0) end
  -- What we generate is valid, so only one of the backend's limits can be in the way.
  return refusal(name, "function or expression too complex", "?", tonumber(match(problem, ".*:(%d+):")) or 1,
    "it nests too deeply, or holds too many values or locals at once")
end

-- Short strings share their code if they differ only in literals: see `compile/literals.rs`.
local MAX_TEMPLATE_SOURCE = 1000
local templates = setmetatable({}, { __mode = "v" })

local function load_from_template(name, text, ...)
  local template = templates[text]
  if not template then
    local message, line
    template, message, line = load_translated(name, text, ...)
    if not template then return nil, message, line end
    templates[text] = template
  end
  return template(name, ...)
end

-- `version` is that of the `luac`, if the source was decompiled.
local function load_legacy(source, name, version)
  if not is_debugged and mentions_debugging(source) then is_debugged = true end
  if not is_debugged and sub(name, 1, 1) == "@" then chunks.plain_files[settings.legacy_chunk .. name] = true end
  -- A function inside would get its chunk's name from the shared code.
  local is_simple = name == source and #source <= MAX_TEMPLATE_SOURCE and not find(source, "function", 1, true)
  if is_simple and not is_debugged and not version then
    return load_from_template(name, internal.translate(source, false, true))
  end
  return load_translated(name, internal.translate(source, is_debugged, false, version))
end

local function load_modern(source, name)
  local chunk, message = load(gsub(source, "^#[^\n]*", ""), name, "t")
  return chunk, message, message and tonumber(match(message, ":(%d+):"))
end

local load_source = use("dialect").is_legacy and load_legacy or load_modern

local function refuse(message, name, line)
  return false, errors.report({ message = message, source = name, line = line }, errors.SYNTAX)
end

local function refuse_file(name, problem)
  return refuse("cannot run " .. wording.chunk(name, 80) .. ": " .. problem, name)
end

-- These return true and the chunk, or false and a status.

local function load_or_refuse(source, name, version)
  name = wording.c_string(name)
  local chunk, message, line = load_source(source, name, version)
  if chunk then return true, chunk end
  return refuse(message, name, line)
end

-- Takes what `decompile` returns. Returns nothing if that is nothing.
local function load_decompiled(name, version, ...)
  if version then return use("language/precompiled").load(load_or_refuse, name, version, ...) end
  if ... then return refuse_file(name, ...) end
end

function chunks.load(source, name)
  if sub(source, 1, 1) == "\27" then
    local is_loaded, chunk = load_decompiled(name, internal.decompile(source))
    if is_loaded ~= nil then return is_loaded, chunk end
  end
  return load_or_refuse(source, name)
end

-- Takes the bytes of a file, as people save them or as `luac` does.
function chunks.load_saved(bytes, path)
  local is_loaded, chunk = load_decompiled("@" .. path, internal.decompile(bytes))
  if is_loaded ~= nil then return is_loaded, chunk end
  local source, problem = internal.decode_script(bytes)
  if source then return load_or_refuse(source, "@" .. path) end
  return refuse_file("@" .. path, problem)
end

local function run_loaded(is_loaded, chunk)
  if is_loaded then return errors.contain(chunk) end
  return false, chunk
end

-- These two return true and the chunk's results, or false and a status.

function chunks.run(source, name)
  return run_loaded(chunks.load(source, name))
end

-- With no path, runs standard input.
function chunks.run_file(path)
  local bytes = internal.read_script(table.unpack({ path }))
  if not bytes then return false, errors.FILE end
  return run_loaded(chunks.load_saved(bytes, path or "(stdin)"))
end

return chunks
