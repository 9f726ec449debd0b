-- The operators where numbers are C `float`s: see `compile/single_precision.rs`. A result in double
-- precision, rounded once more, is the one that `float`s give.
local use = ...
local loops, narrow, operators = use("language/loops"), use("language/single_precision"), use("language/operators")

local type, setmetatable = type, setmetatable

local support = {}

-- Each is written out, because the JIT takes no upvalue for a constant in code that closures share.
---@param origins string The operands' names, for an error.
function support.add(left, right, origins)
  if type(left) == "number" and type(right) == "number" then return (narrow(left + right)) end
  return (narrow(operators.add(left, right, origins)))
end

function support.sub(left, right, origins)
  if type(left) == "number" and type(right) == "number" then return (narrow(left - right)) end
  return (narrow(operators.sub(left, right, origins)))
end

function support.mul(left, right, origins)
  if type(left) == "number" and type(right) == "number" then return (narrow(left * right)) end
  return (narrow(operators.mul(left, right, origins)))
end

function support.div(left, right, origins)
  if type(left) == "number" and type(right) == "number" then return (narrow(left / right)) end
  return (narrow(operators.div(left, right, origins)))
end

function support.unm(operand, origins)
  if type(operand) == "number" then return -operand end
  return (operators.unm(operand, nil, origins))
end

-- `calculation(a):add(b):sub(c).value` is `a + b - c`.
---@class Calculation
---@field value any
local Calculation = {}
Calculation.__index = Calculation

for _, event in ipairs({ "add", "sub", "mul", "div" }) do
  local apply = support[event]
  Calculation[event] = function(self, operand, origins)
    self.value = apply(self.value, operand, origins)
    return self
  end
end

---@return Calculation
function support.calculation(first)
  return (setmetatable({ value = first }, Calculation))
end

function support.advance(index, limit, increment)
  if type(index) ~= "number" then return (loops.advance(index, limit, increment)) end
  return (loops.unless_past(narrow(index + increment), limit, increment))
end

return { support = support }
