-- Operators on values that the backend cannot, or must not, handle by itself.
local use = ...
local numbers, raise = use("language/numbers"), use("errors/raise")
local tags, wording = use("tables/tags"), use("errors/wording")

local type, gmatch, concat = type, string.gmatch, table.concat
local methods, tag_of = tags.methods, tags.of
local text, joinable, number_from = numbers.text, numbers.joinable, numbers.from

local operators = {}

-- The left operand's method, the right one's, or the one that plain userdata has for everybody.
local function method_for(event, left, right)
  return methods[tag_of(left)][event] or methods[tag_of(right)][event] or methods[tags.USERDATA][event]
end
operators.method_for = method_for

-- The original converts one operand in place before it finds the other wanting.
operators.converts_left = { arithmetic = true, concat = true }

-- `origins` names the operands of an operator, as in "local a,,field b,".
local function origin_at(origins, position)
  for origin in gmatch(origins or "", "([^,]*),") do
    if position == 1 then return origin end
    position = position - 1
  end
end

local function arithmetic(event, apply)
  return function(left, right, origins)
    local x, y = number_from(left), number_from(right)
    if x and y then return apply(x, y) end
    if operators.converts_left.arithmetic then left = x or left else right = y or right end
    local method = method_for(event, left, right)
    if not method then
      local kind = x and type(right) or type(left)
      raise.message(wording.wrong_operand("perform arithmetic on", kind, origin_at(origins, x and 2 or 1)))
    end
    return method(left, right, event)
  end
end

operators.add = arithmetic("add", function(x, y) return x + y end)
operators.sub = arithmetic("sub", function(x, y) return x - y end)
operators.mul = arithmetic("mul", function(x, y) return x * y end)
operators.div = arithmetic("div", function(x, y) return x / y end)

local negate = arithmetic("unm")

function operators.unm(operand, _, origins)
  local number = number_from(operand)
  if number then return -number end
  return negate(operand, nil, origins)
end

-- An error in here names the operands in the order that they are given: see backend_errors.lua.
function operators.greater(left, right)
  return right < left
end

function operators.lt(left, right)
  local method = method_for("lt", left, right)
  if not method then raise.message(wording.wrong_comparison(type(left), type(right))) end
  return method(left, right, "lt") ~= nil
end

-- Even between numbers, `^` is a tag method. This is the one that the math library sets.
operators.default_power = nil

-- The backends may multiply instead, which differs from C's `pow` in the last bit now and then.
-- So where the real one is at hand, it takes the place of this.
function operators.square(base)
  return base ^ 2
end

local function power(base, exponent)
  return exponent == 2 and operators.square(base) or base ^ exponent
end
operators.power = power

local number_methods = methods[tags.NUMBER]

function operators.pow(base, exponent)
  if type(base) == "number" and type(exponent) == "number" and number_methods.pow == operators.default_power then
    return power(base, exponent)
  end
  local method = method_for("pow", base, exponent)
  if not method then raise.message(wording.no_power) end
  return (method(base, exponent, "pow"))
end

-- `origins` names the operands of the whole run, and `position` is the left one's.
local function concat_pair(left, right, origins, position)
  local x, y = text(left), text(right)
  if x and y then return x .. y end
  if operators.converts_left.concat then left = x or left else right = y or right end
  local method = method_for("concat", left, right)
  if method then return (method(left, right, "concat")) end
  local origin = position and origin_at(origins, x and position + 1 or position)
  raise.message(wording.wrong_operand("concat", x and type(right) or type(left), origin))
end
operators.concat = concat_pair

-- Joins `count` operands, from the right.
function operators.join(operands, count, origins)
  local pieces = {}
  for position = 1, count do
    pieces[position] = joinable(operands[position])
    if not pieces[position] then
      local result = operands[count]
      for left = count - 1, 1, -1 do result = concat_pair(operands[left], result, origins, left) end
      return result
    end
  end
  return concat(pieces)
end

local join = operators.join

function operators.concat2(a, b, origins)
  local w, x = joinable(a), joinable(b)
  if w and x then return w .. x end
  return concat_pair(a, b, origins, 1)
end

function operators.concat3(a, b, c, origins)
  local w, x, y = joinable(a), joinable(b), joinable(c)
  if w and x and y then return w .. x .. y end
  return join({ a, b, c }, 3, origins)
end

function operators.concat4(a, b, c, d, origins)
  local w, x, y, z = joinable(a), joinable(b), joinable(c), joinable(d)
  if w and x and y and z then return w .. x .. y .. z end
  return join({ a, b, c, d }, 4, origins)
end

return operators
