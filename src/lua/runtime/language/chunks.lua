-- Loads and runs chunks in the runtime's dialect. A chunk's `name` is "@file", "=label" or
-- its own text.
local use = ...
local errors, support, wording = use("errors"), use("language/support"), use("errors/wording")
local internal, LEGACY = use("natives").internal, use("settings").legacy_chunk
local environment, IS_LEGACY = use("language/variables").environment, use("dialect").is_legacy

local load, select, byte, gsub, match = load, select, string.byte, string.gsub, string.match
local AT, ESCAPE = byte("@\27", 1, 2)

local chunks = {}

-- Once any script mentions a function that looks inside others, all later ones are compiled to
-- be debugged. These are the names of the files from before.
local is_debugged = false
chunks.plain_files = {}

-- Scripts load the same file or string again and again. These are the chunks that the collector has
-- left, by name, and what each was loaded from unless that is its name.
local recent, origins = setmetatable({}, { __mode = "v" }), setmetatable({}, { __mode = "k" })
local MAX_RECENT_SIZE = 2 ^ 18

-- Whether a `$if` in the last source has looked at the globals, which may be others next time.
local was_conditional = false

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
  return is_stock and byte(name) == AT
end

local function refusal(name, problem, token, line, hint, is_for_user)
  if is_for_user and not is_shown_to_user(name) then hint = nil end
  return nil, wording.syntax_error(problem, token, line, name) .. (hint and "\n  " .. hint or ""), line
end

-- Returns the backend's chunk, or nil, a message and a line. Its frames go by the name `label`.
local function load_translated(name, text, label)
  local chunk, problem = load_text(text, label)
  if chunk then return chunk end
  if not load_text(SHALLOW_CHUNK, name) then error("stack overflow", 0) end
  -- What we generate is valid, so only one of the backend's limits can be in the way.
  return refusal(name, "function or expression too complex", "?", tonumber(match(problem, ".*:(%d+):")) or 1,
    "it nests too deeply, or holds too many values or locals at once")
end

-- Short strings share their code if they differ only in literals: see `compile/literals.rs`.
local templates = setmetatable({}, { __mode = "v" })

-- Takes what `translate` returns.
local function load_outcome(name, data, ...)
  if not data then return refusal(name, ...) end
  local text, wants_debugging, may_collate, is_conditional, is_template = ...
  was_conditional = was_conditional or is_conditional
  if may_collate then use("language/collation") end
  if wants_debugging and not is_debugged then is_debugged, recent = true, setmetatable({}, getmetatable(recent)) end
  if not is_debugged and byte(name) == AT then chunks.plain_files[LEGACY .. name] = true end
  local chunk, message, line = is_template and templates[text]
  if not chunk then
    chunk, message, line = load_translated(name, text, is_template and LEGACY or LEGACY .. name)
    if not chunk then return nil, message, line end
    if is_template then templates[text] = chunk end
  end
  return chunk(support, is_template and name or data, select(6, ...))
end

-- `version` is that of the `luac`, if the source was decompiled.
local function load_legacy(source, name, version)
  return load_outcome(name, internal.translate(source, is_debugged, name == source and not version, version))
end

local function load_modern(source, name)
  local chunk, message = load(gsub(source, "^#[^\n]*", ""), name, "t")
  return chunk, message, message and tonumber(match(message, ":(%d+):"))
end

local load_source = IS_LEGACY and load_legacy or load_modern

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
  if byte(source) == ESCAPE then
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

-- `load_anew` gets `contents` and `argument`, unless the chunk of that `name` is still at hand.
local function run(name, contents, load_anew, argument)
  local chunk = recent[name]
  if not chunk or (origins[chunk] or name) ~= contents then
    local is_loaded
    was_conditional = false
    is_loaded, chunk = load_anew(contents, argument)
    if not is_loaded then return false, chunk end
    if IS_LEGACY and not was_conditional and #contents <= MAX_RECENT_SIZE then
      recent[name], origins[chunk] = chunk, contents ~= name and contents or nil
    end
  end
  return errors.contain(chunk)
end

-- These two return true and the chunk's results, or false and a status.

function chunks.run(source, name)
  return run(name, source, chunks.load, name)
end

-- With no path, runs standard input.
function chunks.run_file(path)
  local bytes = path and internal.read_script(path) or not path and internal.read_script()
  if not bytes then return false, errors.FILE end
  path = path or "(stdin)"
  return run("@" .. path, bytes, chunks.load_saved, path)
end

return chunks
