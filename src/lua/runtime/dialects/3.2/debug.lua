-- Lua 3.2's debug library.
local use = ...
local check, constructors, frames = use("library/check"), use("tables/constructors"), use("errors/frames")
local inspection, numbers, raise = use("library/debug"), use("language/numbers"), use("errors/raise")

local ZERO = numbers.ZERO

local library = {}
local overlay = { library = library, inspection = {} }

local KINDS = { C = "C", main = "chunk", Lua = "Lua" }

local function describe(frame)
  local info = constructors.new()
  info.kind = KINDS[frame.what]
  if frame.what == "Lua" then info.def_line = frame.defined + ZERO end
  if frame.what ~= "C" then info.source = frame.source end
  if frame.what ~= "main" then info.where, info.name = frames.name(frame) end
  return info
end

function library.funcinfo(...)
  return (describe(inspection.idle(check.callback(1, ...))))
end

function library.getstack(...)
  local frame = inspection.frame(check.int(1, ...))
  if not frame then return end
  local info = describe(frame)
  if frame.line > 0 then info.current = frame.line + ZERO end
  info.func = frame.func
  return info
end

-- The second argument is a number, or a name, which means the last local that has it.
local function chosen(list, ...)
  local index = numbers.from((select(2, ...)))
  if index then return list[numbers.to_int(index)] end
  local name = check.string(2, ...)
  for position = #list, 1, -1 do
    if list[position].name == name then return list[position] end
  end
  raise.message("no local variable `" .. string.sub(name, 1, 50) .. "' at given level")
end

function library.getlocal(...)
  local list = use("debug/locals").visit(check.int(1, ...))
  if not list then return end
  if select("#", ...) > 1 then
    local entry = chosen(list, ...)
    if entry then return entry.value, entry.name end
    return
  end
  local values = constructors.new()
  for _, entry in ipairs(list) do values[entry.name] = entry.value end
  return values
end

function library.setlocal(...)
  local level, which = check.int(1, ...), select(2, ...)
  local list = use("debug/locals").visit(level)
  if not list then check.bad_argument(1, "level out of range") end
  local entry, value = chosen(list, ...), check.any(3, ...)
  if not entry then raise.message("no such local variable") end
  use("debug/locals").visit(level, function(again) return chosen(again, level, which) end, value)
end

-- The call hook gets the function, its source and its line on a call, and nothing on a return.
function overlay.inspection.call_hook_arguments(event, frame)
  if event == "call" then return frame.func, frame.what == "C" and "(C)" or frame.source, frame.defined + ZERO end
end

for name, kind in next, { setlinehook = "line", setcallhook = "call" } do
  library[name] = function(hook) use("debug/hooks").set(kind, hook) end
end

return overlay
