-- `sort`'s default order, for items that are not all numbers or all strings. Lua 5.1 calls `__lt` only if
-- both operands have the same one, and Lua 5's own error would have this file's line and not the script's.
local use = ...
local operators, order = use("language/operators"), use("library/sort").default_order

---@param value any
local function has_metamethod(value)
  local metatable = debug.getmetatable(value)
  return metatable and rawget(metatable, "__lt")
end

for name, is_less in next, order do
  order[name] = function(a, b)
    if type(a) == type(b) and (type(a) == "number" or type(a) == "string") then return is_less(a, b) end
    if operators.method_for("lt", a, b) then return operators.lt(a, b) end
    if has_metamethod(a) or has_metamethod(b) then return is_less(a, b) end
    if name == "backwards" then a, b = b, a end
    use("errors/raise").message(use("errors/wording").wrong_comparison(type(a), type(b)))
  end
end
