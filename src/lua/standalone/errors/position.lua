-- Points the library's errors at the script. Inside `call`, `dofile` and `dostring`, a handler has to get old
-- Lua's words alone, and the traceback has the place. Outside, the message starts with it, as in Lua 5.
local use = ...
local frames, raise = use("errors/frames"), use("errors/raise")

local position = {
  OWN_SOURCE = debug.getinfo(1, "S").source,
  -- How many of our protected calls are under way.
  protected_calls = 0,
  ---Gets the message of an error outside them.
  ---@type fun(message: string)?
  on_unprotected = nil,
}

---The level of the innermost frame that is a script's, as the caller counts it, and what Lua says of it.
---@return integer? level
---@return debuginfo? info
---@return boolean? is_after_tail_call The frame that called us is gone, so this is the one before.
function position.script_frame()
  local is_after_tail_call = false
  for level = 2, math.huge do
    local info = debug.getinfo(level, _VERSION == "Lua 5.1" and "Slf" or "Slft")
    if not info then return nil end
    if info.source ~= position.OWN_SOURCE and info.currentline > 0 then return level - 1, info, is_after_tail_call end
    is_after_tail_call = info.what == "tail" or info.istailcall and frames.library[info.func] ~= nil
  end
end

---`message`, after the script's file and line.
---@param message string
---@return string
function position.placed(message)
  local _, info, is_after_tail_call = position.script_frame()
  if not info then return message end
  local remark = is_after_tail_call and ", in a function that this line calls" or ""
  return string.format("%s:%d: ", info.short_src, info.currentline) .. message .. remark
end

function raise.message(message)
  if position.protected_calls == 0 then
    if position.on_unprotected then position.on_unprotected(message) end
    -- What a script gives to `error` is a value, which whoever catches it may compare.
    local _, name = frames.name(frames.collect()[1] or {})
    if name ~= "error" then message = position.placed(message) end
  end
  raise.last = message
  error(message, 0)
end

return position
