-- Lua 2.5's fallbacks: one function for each kind of event, whatever the types.
local use = ...
local calls, check, numbers = use("library/calls"), use("library/check"), use("language/numbers")
local fallbacks, raise = use("tables/fallbacks"), use("errors/raise")
local support, wording = use("language/support"), use("errors/wording")

local library = {}
local overlay = { library = library, comparisons = {}, support = {}, library_frames = {} }

local function failing(action)
  return function() raise.message(wording.wrong_operand(action)) end
end

local function nothing() return nil end

local power = use("language/operators").default_power
overlay.operators = { converts_left = { arithmetic = false, concat = false } }

-- What is in force, to be returned when it is replaced.
local current = {
  index = nothing, getglobal = nothing, gc = function() end,
  gettable = failing("index"), settable = failing("index"), ["function"] = failing("call"),
  concat = failing("concat"), order = failing("compare"),
  arith = function(left, right, event)
    if event == "pow" and numbers.from(left) and numbers.from(right) then return power(left, right) end
    raise.message(wording.wrong_operand("perform arithmetic on"))
  end,
}

for _, fallback in next, current do overlay.library_frames[fallback] = true end

-- These get fewer arguments than the tag methods that stand for them.
local ADAPTERS = {
  getglobal = function(fallback) return function(name) return fallback(name) end end,
  concat = function(fallback) return function(left, right) return fallback(left, right) end end,
}

function library.setfallback(name, fallback)
  if type(fallback) ~= "function" or name ~= "error" and not current[name] then check.bad_argument(1) end
  if name == "error" then return (calls.swap_handler(fallback)) end
  local previous = current[name]
  current[name] = fallback
  fallbacks.install(name, ADAPTERS[name] and ADAPTERS[name](fallback) or fallback)
  return previous
end

function overlay.support.power(base, exponent)
  return (current.arith(base, exponent, "pow"))
end

-- A number and a string are compared as strings.
function overlay.comparisons.of_others(event, left, right)
  local left_text, right_text = numbers.text(left), numbers.text(right)
  if left_text and right_text then return support[event](left_text, right_text) end
  return (current.order(left_text or left, right, event))
end

return overlay
