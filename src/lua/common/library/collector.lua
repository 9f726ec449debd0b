-- `collectgarbage` and `gcinfo`. The backend collects by itself, so the threshold is only kept to be shown.
local use = ...
local check, library, links, settings = use("library/check"), use("library"), use("links"), use("settings")
local internal, ZERO = use("natives").internal, use("language/numbers").ZERO

local collectgarbage, floor, min = collectgarbage, math.floor, math.min

-- In kilobytes.
local MAX_THRESHOLD, SMALL_HEAP = 2 ^ 22 - 1, 4096
local threshold = 0

-- Games collect after every frame, and that has to go over the runtime's own heap too. A script that has its
-- state to itself can tell a collection only by `gcinfo`, or by a file that it closes.
local is_watched, is_owed = not settings.is_alone, false

local function can_wait(kilobytes)
  return not is_watched and kilobytes < SMALL_HEAP and not links.has_host_objects and not internal.has_open_files()
end

function library.gcinfo()
  if is_owed then collectgarbage() end
  is_watched, is_owed = true, false
  local kilobytes = floor(collectgarbage("count")) + ZERO
  if kilobytes > threshold then threshold = 2 * kilobytes end
  return kilobytes, threshold
end

function library.collectgarbage(...)
  threshold = min(check.optional(check.int, 0, 1, ...), MAX_THRESHOLD)
  local kilobytes = collectgarbage("count")
  if threshold > kilobytes then return end
  is_owed = can_wait(kilobytes)
  if not is_owed then collectgarbage() end
end
