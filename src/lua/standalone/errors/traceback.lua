-- The call stack in Lua 5's own words, without the frames of this module.
local use = ...
local position = use("errors/position")

local OWN_LINE = "\n\t" .. string.gsub(debug.getinfo(1, "S").short_src, "%p", "%%%0") .. ":[^\n]*"

local traceback = {}

---The stack from the script's innermost frame outward.
---@return string
function traceback.capture()
  return (debug.traceback("", position.script_frame() or 1))
end

---@param saved? string What `capture` gave, if that stack is gone.
---@return string
function traceback.text(saved)
  return string.sub(string.gsub(saved or traceback.capture(), OWN_LINE, ""), 2) .. "\n"
end

return traceback
