-- The call stack as text.
local use = ...
local frames, wording = use("errors/frames"), use("errors/wording")

local traceback = {}

-- Of a deep stack, the innermost and outermost frames are shown.
local FIRST, LAST = 11, 10

-- The frames to show, each with its `number`. The first `skipped` are left out.
function traceback.frames(snapshot, skipped)
  local list = frames.collect(skipped + FIRST + LAST + 2, 1, snapshot)
  for _ = 1, skipped do table.remove(list, 1) end
  for number = 1, #list do list[number].number = number end
  if #list <= FIRST + LAST + 1 then return list end

  local start = math.max(list[FIRST + 1].level, snapshot.depth - frames.SNAPSHOT_LEVELS + 1)
  local before = FIRST + start - list[FIRST + 1].level
  local outer = frames.collect(math.huge, start, snapshot)
  for index = #list, FIRST + 1, -1 do list[index] = nil end
  for index = math.max(#outer - LAST + 1, 1), #outer do
    outer[index].number = before + index
    list[#list + 1] = outer[index]
  end
  return list
end

-- The stack under the error handler that calls this, or else the `overflow` that it is told of.
function traceback.text(overflow)
  local list = traceback.frames(overflow or frames.snapshot(), overflow and 0 or 1)
  local lines = { #list > 0 and wording.traceback_title or "" }
  for index, frame in ipairs(list) do
    local has_gap = index > 1 and frame.number > list[index - 1].number + 1
    lines[index + 1] = (has_gap and "       ...\n" or "") .. wording.frame(frame, frames.name(frame)) .. "\n"
  end
  return table.concat(lines)
end

return traceback
