-- The little that messages need to know of the call stack.
local frames = {}

-- The library's functions, with their names.
frames.library = {}

-- No library function has more helpers than this between itself and an error.
local MAX_DEPTH = 32

-- A list of one frame: the innermost library function.
function frames.collect()
  for level = 2, MAX_DEPTH do
    local info = debug.getinfo(level, "f")
    if not info or frames.library[info.func] then return { info } end
  end
  return {}
end

function frames.name(frame)
  local name = frames.library[frame.func or false]
  return "global", type(name) == "string" and name or nil
end

local PLACES = { ["local"] = "local", global = "global", field = "field", method = "field" }

-- What old Lua would call the variable that Lua 5 names in an error.
function frames.origin(place, name)
  return name ~= "?" and PLACES[place or false] or nil, name
end

return frames
