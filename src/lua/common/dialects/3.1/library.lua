-- The functions that Lua 3.1 has otherwise than 3.2.
local use = ...
local check, errors = use("library/check"), use("errors")
local internal, numbers, raise = use("natives").internal, use("language/numbers"), use("errors/raise")
local traceback, variables = use("errors/traceback"), use("language/variables")
local c_string = use("errors/wording").c_string

local select, type, rawget, sub = select, type, rawget, string.sub

local library, newer = {}, use("library/overlays").inherited()
local overlay = { library = library, calls = {}, errors = {}, angles = {} }

library._VERSION, library._TRIGMODE = "Lua 3.1", "deg"

-- The error handler is not a global.
function library.print_stack(message)
  internal.alert("lua: ", numbers.text(message) or "(null)", "\n", traceback.text(errors.overflow))
end

local handler = library.print_stack

function overlay.errors.handler()
  return handler
end

function overlay.calls.swap_handler(replacement)
  local previous = handler
  handler = replacement
  return previous
end

function overlay.calls.handled_results(_, ...)
  return ...
end

-- Without `n`, the values go up to the first nil.
function overlay.calls.count(values)
  local count = numbers.from(rawget(values, "n"))
  if count then return numbers.to_int(count) end
  count = 0
  while rawget(values, count + 1) ~= nil do count = count + 1 end
  return count
end

-- Every value is followed by a tab.
function library.print(...)
  for position = 1, select("#", ...) do
    local shown = variables.raw("tostring")((select(position, ...)))
    if type(shown) ~= "string" then raise.message("`tostring' must return a string to `print'") end
    internal.print(c_string(shown), "\t")
  end
  internal.print("\n")
end

function library.tonumber(...)
  local value = newer.tonumber(...)
  if value or check.optional(check.int, 10, 2, ...) ~= 10 then return value end
end

-- A range that is not wholly inside the string gives nothing of it.
function library.strsub(...)
  local subject, first, last = check.string(1, ...), check.long(2, ...), check.optional(check.long, -1, 3, ...)
  first, last = first < 0 and first + #subject + 1 or first, last < 0 and last + #subject + 1 or last
  return 1 <= first and first <= last and last <= #subject and sub(subject, first, last) or ""
end

function library.random(...)
  local fraction, high = internal.random(), check.optional(check.number, 0, 1, ...)
  return high == 0 and fraction or numbers.to_int(fraction * high) + 1
end

function overlay.angles.to_degrees(x) return x * (180 / math.pi) end

return overlay
