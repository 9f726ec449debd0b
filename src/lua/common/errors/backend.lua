-- Puts the backend's own error messages into the dialect's words.
local use = ...
local frames, wording = use("errors/frames"), use("errors/wording")

local find, gsub, match = string.find, string.gsub, string.match

local backend_errors = {}

-- The functions that compare their operands one way round, and report them the other.
backend_errors.swap_operands = { [use("language/operators").greater] = true }

local function operand_error(text, role)
  -- LuaJIT's two forms, and Lua 5.4's.
  local action, place, name, kind = match(text, "^attempt to (.-) (%a+) '(.*)' %(a (%a+) value%)$")
  if not action then action, kind = match(text, "^attempt to (.-) a (%a+) value") end
  if not action then return nil end
  if not name then place, name = match(text, " value %((%a+) '(.*)'%)$") end
  local is_script = role == "script" or role == "main" or role == "part"
  place, name = frames.origin(place, name, role)
  return wording.wrong_operand(action, kind, place and is_script and place .. " " .. name)
end

local function comparison_error(text, func)
  local left, right = match(text, "^attempt to compare (%a+) with (%a+)$")
  left = left or match(text, "^attempt to compare two (%a+) values$")
  if right and backend_errors.swap_operands[func] then left, right = right, left end
  return left and wording.wrong_comparison(left, right or left)
end

-- `func` is the function in which the error happened, which is not Lua 5 code.
function backend_errors.reword(message, func, role)
  local text = gsub(match(message, "^.*:%d+: (.*)$") or message, "light userdata", "userdata")
  return operand_error(text, role)
    or comparison_error(text, func)
    or find(text, "index is nil$") and wording.nil_index
    or find(text, "'for' initial value") and "`for' initial value must be a number"
    or text
end

return backend_errors
