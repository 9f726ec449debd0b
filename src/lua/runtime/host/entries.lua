-- What the Rust side calls. Like `xpcall`, each entry returns true and its results, or false and the error.
local use = ...
local chunks, errors, frames, library = use("language/chunks"), use("errors"), use("errors/frames"), use("library")
local dialect, tables, tags, values = use("dialect"), use("tables/access"), use("tables/tags"), use("host/values")
local environment, io, step = use("language/variables").environment, use("lua5/io"), use("tables/traversal").step
local ZERO, convert, convert_all = use("language/numbers").ZERO, values.convert, values.convert_all

local xpcall, on_error, needs_conversion = xpcall, errors.on_error, values.needs_conversion

local entries = { environment = environment }

-- Such an error's `status`, `message`, `source` and `line`, and in the list the frames of the stack.
function entries.describe(caught)
  local status = errors.status_of(caught)
  local last = (status == errors.RUN or status == errors.SYNTAX) and errors.last or {}
  local message = status == errors.MEMORY and "not enough memory" or last.message or status
  local failure = { status = status, message = message, cause = last.cause, rethrown = last.rethrown }
  failure.source, failure.line = last.source or "", last.line or 0
  for index, frame in ipairs(last.stack and use("errors/traceback").frames(last.stack, 0) or {}) do
    failure[index] = { name = select(2, frames.name(frame)), source = frame.source, line = frame.line }
    if failure.line == 0 and frame.line > 0 then failure.source, failure.line = frame.source, frame.line end
  end
  return failure
end

for name, load in next, { load = chunks.load, load_saved = chunks.load_saved } do
  entries[name] = function(...)
    local is_loaded, result = load(...)
    return is_loaded, is_loaded and result or errors.failure(result)
  end
end

function entries.call(f, are_plain, ...)
  errors.last = nil
  if needs_conversion[are_plain] then return xpcall(f, on_error, convert_all(...)) end
  return xpcall(f, on_error, ...)
end

local function set_tag(value, number)
  if type(value) ~= "userdata" then return library.settag(value, number) end
  use("host/userdata").set_tag(value, number)
end

local function list_entries(t)
  local keys, items = {}, {}
  for key, value in step, t do keys[#keys + 1], items[#keys + 1] = key, value end
  return keys, items
end

for name, action in next, {
  set_global = function(name, value) environment[name] = convert(value) end,
  host_function = values.host_function,
  new_table = dialect.is_legacy and use("tables/constructors").new or function() return {} end,
  get = function(t, key) return t[convert(key)] end,
  set = function(t, key, value) t[convert(key)] = convert(value) end,
  raw_get = function(t, key) return rawget(tables.contents(t), convert(key)) end,
  entries = list_entries,
  new_tag = library.newtag,
  tag_of = function(value) return tags.to_script(tags.of(value)) + ZERO end,
  set_tag = set_tag,
  set_tag_method = function(tag, event, method) library.settagmethod(tag, event, convert(method)) end,
  share_profiler = function(restart)
    if not (dialect.is_legacy and use("settings").owns_state) then use("lua5/profiler")(restart) end
  end,
  offered_file = use("natives").internal.offered_file,
  current_file = function(is_output, ...) return (is_output and io.output or io.input)(...) end,
} do
  entries[name] = function(...)
    errors.last = nil
    return xpcall(action, on_error, ...)
  end
end

return entries
