-- The call stack as text.
local use = ...
local frames, wording = use("frames"), use("wording")

local format, sub = string.format, string.sub

local traceback = {}

-- Of a deep stack, the innermost and outermost frames are shown.
local FIRST, LAST = 11, 10
-- How many of the backend's levels are searched for the outermost ones.
local LAST_LEVELS = 200

-- The frames to show, each with its `number`. The first `skipped` are left out.
function traceback.capture(skipped)
  local list = frames.collect(skipped + FIRST + LAST + 2)
  for _ = 1, skipped do table.remove(list, 1) end
  for number = 1, #list do list[number].number = number end
  if #list <= FIRST + LAST + 1 then return list end

  local start = math.max(list[FIRST + 1].level, frames.depth() - LAST_LEVELS)
  local before = FIRST + start - list[FIRST + 1].level
  local outer = frames.collect(math.huge, start)
  for index = #list, FIRST + 1, -1 do list[index] = nil end
  for index = math.max(#outer - LAST + 1, 1), #outer do
    outer[index].number = before + index
    list[#list + 1] = outer[index]
  end
  return list
end

local LABELS = { global = "function `%s'", field = "method `%s'", ["tag-method"] = "`%s' tag method" }

local function describe(frame)
  local chunk = wording.chunk(frame.source, 60)
  local line = frame.line > 0 and format(" at line %d", frame.line) or ""
  local kind, name = frames.name(frame)
  if kind then return format(LABELS[kind] or LABELS.global, sub(name, 1, 50)) .. line .. " [" .. chunk .. "]" end
  if frame.what == "main" then return "main of " .. chunk .. line end
  if frame.what == "C" then return chunk end
  return format("function <%d:", frame.defined) .. chunk .. ">" .. line
end

function traceback.text(list)
  local lines = { #list > 0 and wording.traceback_title or "" }
  for index, frame in ipairs(list) do
    local has_gap = index > 1 and frame.number > list[index - 1].number + 1
    lines[index + 1] = (has_gap and "       ...\n" or "") .. format("%4d:  ", frame.number) .. describe(frame) .. "\n"
  end
  return table.concat(lines)
end

return traceback
