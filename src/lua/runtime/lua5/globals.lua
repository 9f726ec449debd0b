-- Puts a state's Lua 5 code on the runtime's files. Its own `io`, `print` and `dofile` would go
-- around our buffers, and around the host.
local use = ...
local check, internal, settings = use("library/check"), use("natives").internal, use("settings")

local globals, gsub, pack = _G, string.gsub, table.pack

-- A host may have taught its own to refuse binary chunks.
local load = rawget(globals, "load") or load

local modern = {}

local function print(...)
  local values = pack(...)
  for position = 1, values.n do
    internal.print(position > 1 and "\t" or "", (globals.tostring or tostring)(values[position]))
  end
  internal.print("\n")
end

function modern.loadfile(path, mode, ...)
  if path ~= nil and type(path) ~= "string" and type(path) ~= "number" then
    check.modern_error("string expected, got " .. type(path), 1)
  end
  local bytes, problem = internal.read_script(table.unpack({ path }))
  if not bytes then return nil, "cannot open " .. (path or "stdin") .. ": " .. problem end
  local source = bytes
  if string.byte(bytes) ~= 27 then source, problem = internal.decode_script(bytes) end
  if not source then return nil, (path or "stdin") .. ": " .. problem end
  local text_only = settings.is_sandboxed and "t"
  return load(gsub(source, "^#[^\n]*", ""), path and "@" .. path or "=stdin", text_only or mode or "bt", ...)
end

local function dofile(path)
  local chunk, problem = modern.loadfile(path)
  if not chunk then use("errors/raise").message(problem) end
  return chunk()
end

-- A host's state gets only replacements for what it has, unless it has asked for the I/O layer.
function modern.share_files(libraries)
  local gets_all = settings.owns_state or settings.is_io_only
  local loaded = debug.getregistry()._LOADED
  for name, functions in next, libraries do
    if gets_all or rawget(globals, name) then
      rawset(globals, name, functions)
      if loaded then loaded[name] = functions end
    end
  end
  for name, replacement in next, { print = print, loadfile = modern.loadfile, dofile = dofile } do
    local present = rawget(globals, name)
    if present and (name == "print" or settings.owns_state or use("host/hardened").is_stock(present)) then
      rawset(globals, name, replacement)
    end
    use("errors/frames").library[replacement] = true
  end
end

return modern
