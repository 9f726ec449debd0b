-- Names the nil in `"hi " .. old.text(player.nmae)`. Lua 5 names an operand that comes straight from a
-- variable, but not one that has been through a guard.
--
-- The guard cannot raise the error: the later operands come first, and one may have a metamethod that takes nil.
-- So it gives nil a metamethod for one use, which finds the name in the script's source.
local use = ...
local position = use("errors/position")

local match = string.match

local UNKNOWN = {}

---The source of a function from the start of its current line, or "" if that cannot be had.
---@param info debuginfo
---@return string
local function source_from_line(info)
  local source, path = info.source, match(info.source, "^@(.*)")
  if path then
    local file = io.open(path, "rb")
    source = file and file:read("*a") or ""
    if file then file:close() end
  end
  local start = 1
  for _ = 2, info.currentline do start = match(source, "^[^\n]*\n()", start) or #source + 1 end
  return string.sub(source, start)
end

---@param t any
---@param key string
---@return any value `UNKNOWN` if only a metamethod could tell.
local function field(t, key)
  if type(t) ~= "table" or t == UNKNOWN then return UNKNOWN end
  local value = rawget(t, key)
  if value == nil and debug.getmetatable(t) then return UNKNOWN end
  return value
end

---What kind of variable `name` is in the script's innermost frame, and its value.
---@param name string
---@return string kind
---@return any value
local function variable(name)
  local level, info = position.script_frame()
  local kind, value = "global", field(_G, name)
  for index = 1, math.huge do
    local found, its_value = debug.getupvalue(info.func, index)
    if not found then break end
    if found == name then kind, value = "upvalue", its_value end
  end
  for index = 1, math.huge do
    local found, its_value = debug.getlocal(level, index)
    if not found then break end
    if found == name then kind, value = "local", its_value end
  end
  return kind, value
end

---Lua 5's name for the operand with this source, if it has one, and its value or `UNKNOWN`.
---@param operand string
---@return string? name
---@return any value
local function describe(operand)
  local root, path = match(operand, "^([%a_][%w_]*)([%w_.]*)$")
  local key = match(operand, "^[%w_.%[%]():]*[^.]%.([%a_][%w_]*)$")
  local kind, value = nil, UNKNOWN
  if root then kind, value = variable(root) end
  for step in string.gmatch(path or "", "[^.]+") do value = field(value, step) end
  return key and "field '" .. key .. "'" or kind and kind .. " '" .. root .. "'", value
end

---The name of the operand that `guard` was called with. A line may have several calls, so
---there is none unless the operands that can be nil have one name, or all are nil.
---@param guard string
---@param info debuginfo
---@return string?
local function culprit(guard, info)
  local source, first, are_alike, are_nil = source_from_line(info), nil, true, true
  for start in string.gmatch(match(source, "^[^\n]*"), "%." .. guard .. "()%(") do
    local name, value = describe(match(match(source, "^%b()", start) or "()", "^.%s*(.-)%s*.$"))
    if value == nil or value == UNKNOWN then
      first = first or name or ""
      are_alike, are_nil = are_alike and name == first, are_nil and value == nil
    end
  end
  return (are_alike or are_nil) and first ~= "" and first or nil
end

local GUARDS = {
  text = { event = "__concat", action = "concatenate" },
  float = { event = "__mul", action = "perform arithmetic on" },
}

local operands = {}

---To be called by the `guard` that has been given nil.
---@param guard "text"|"float"
function operands.expect_error(guard)
  local event, metatable = GUARDS[guard].event, debug.getmetatable(nil) or {}
  local _, guarded = position.script_frame()
  if metatable[event] or not guarded then return end
  metatable[event] = function(left, right)
    metatable[event] = nil
    if not next(metatable) then debug.setmetatable(nil, nil) end
    local other = type(right) ~= "string" and debug.getmetatable(right)
    if other and rawget(other, event) then return rawget(other, event)(left, right) end
    local is_left_fit = type(left) == "number" or type(left) == "string" and (guard == "text" or tonumber(left))
    local _, info = position.script_frame()
    local is_ours = (is_left_fit or left == nil) and info and info.func == guarded.func
    local name = is_ours and culprit(guard, guarded)
    local problem = "attempt to " .. GUARDS[guard].action .. " a " .. (is_left_fit and "nil" or type(left)) .. " value"
    error(position.placed(name and problem .. " (" .. name .. ")" or problem), 0)
  end
  debug.setmetatable(nil, metatable)
end

return operands
