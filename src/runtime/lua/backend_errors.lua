-- Puts the backend's own error messages into the dialect's words.
local use = ...
local frames, wording = use("frames"), use("wording")

local find, gsub, match = string.find, string.gsub, string.match

local backend_errors = {}

function backend_errors.is_stack_overflow(message)
  return find(message, "stack overflow$") ~= nil
end

local function operand_error(text, role)
  -- LuaJIT's two forms, and Lua 5.4's.
  local action, place, name, kind = match(text, "^attempt to (.-) (%a+) '(.*)' %(a (%a+) value%)$")
  if not action then action, kind = match(text, "^attempt to (.-) a (%a+) value") end
  if not action then return nil end
  if not name then place, name = match(text, " value %((%a+) '(.*)'%)$") end
  place, name = frames.origin(place, name, role)
  return wording.wrong_operand(action, kind, place and role and place .. " " .. name)
end

local function comparison_error(text)
  local left, right = match(text, "^attempt to compare (%a+) with (%a+)$")
  left = left or match(text, "^attempt to compare two (%a+) values$")
  return left and wording.wrong_comparison(left, right or left)
end

-- `role` is that of the function in which the error happened, which is not Lua 5 code.
function backend_errors.reword(message, role)
  local text = gsub(match(message, "^.*:%d+: (.*)$") or message, "light userdata", "userdata")
  return operand_error(text, role)
    or comparison_error(text)
    or find(text, "index is nil$") and wording.nil_index
    or find(text, "'for' initial value") and "`for' initial value must be a number"
    or text
end

return backend_errors
