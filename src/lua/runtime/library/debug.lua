-- The debug library. Level 0 is the function that is asked, and level 1 its caller.
local use = ...
local check, constructors = use("library/check"), use("tables/constructors")
local frames, library = use("errors/frames"), use("library")
local numbers, wording = use("language/numbers"), use("errors/wording")

local ZERO = numbers.ZERO

local inspection = {}

-- The frame at a level, or nil.
function inspection.frame(level)
  return level >= 0 and frames.collect(level + 1)[level + 1] or nil
end

-- The same for a function that is not running.
function inspection.idle(f)
  local info = debug.getinfo(f, "Slf")
  return frames.describe(info, frames.role_of(info) or "C")
end

-- The arguments of the call hook, from "call" or "return" and the function's frame.
function inspection.call_hook_arguments(event)
  return event
end

local function count_upvalues(frame)
  local count = 0
  for index = 1, frame.what == "Lua" and 255 or 0 do
    local name = debug.getupvalue(frame.func, index)
    if not name then break end
    local own = frames.own_name(name)
    local is_the_scripts = not own or string.find(own, "^up_") or string.find(own, "^local_")
    if is_the_scripts and name ~= "_ENV" then count = count + 1 end
  end
  return count
end

local OPTIONS = {
  S = function(info, frame)
    info.source = frame.source
    info.short_src = wording.chunk(frame.source, 60)
    info.linedefined = frame.defined + ZERO
    info.what = frame.what
  end,
  l = function(info, frame) info.currentline = frame.line + ZERO end,
  u = function(info, frame) info.nups = count_upvalues(frame) + ZERO end,
  n = function(info, frame)
    local kind, name = frames.name(frame)
    info.name = name
    info.namewhat = kind or ""
  end,
  f = function(info, frame) info.func = frame.func end,
}

function library.getinfo(...)
  local subject, options = ..., check.optional(check.string, "flnSu", 2, ...)
  local level = numbers.from(subject)
  if not level and type(subject) ~= "function" then check.bad_argument(1, "function or level expected") end
  local frame = level and inspection.frame(numbers.to_int(level)) or not level and inspection.idle(subject)
  if not frame then return nil end
  if string.find(options, "[^Slunf]") then check.bad_argument(2, "invalid option") end
  local info = constructors.new()
  for letter in string.gmatch(options, ".") do OPTIONS[letter](info, frame) end
  return info
end

function library.getlocal(...)
  local list = use("debug/locals").visit(check.int(1, ...))
  if not list then check.bad_argument(1, "level out of range") end
  local entry = list[check.int(2, ...)]
  if not entry then return nil end
  return entry.name, entry.value
end

function library.setlocal(...)
  local level = check.int(1, ...)
  if not inspection.frame(level) then check.bad_argument(1, "level out of range") end
  check.any(3, ...)
  local index = check.int(2, ...)
  local _, entry = use("debug/locals").visit(level, function(list) return list[index] end, select(-1, ...))
  return entry and entry.name or nil
end

for name, kind in next, { setlinehook = "line", setcallhook = "call" } do
  library[name] = function(hook)
    if hook ~= nil and type(hook) ~= "function" then check.bad_argument(1, "function expected") end
    return (use("debug/hooks").set(kind, hook))
  end
end

-- Runs lines from standard input, up to one that says `cont`.
function library.debug()
  local natives = use("natives")
  while true do
    natives.internal.alert("lua_debug> ")
    local line = natives.modern.read(use("links").stdin, "L")
    if not line or line == "cont\n" then return end
    use("language/chunks").run(line, line)
  end
end

return inspection
