-- Lua 3.1, as it differs from 3.2.
local use = ...
local calls, check, errors, library = use("library/calls"), use("check"), use("errors"), use("library")
local internal, numbers, raise = use("natives").internal, use("numbers"), use("raise")
local traceback, variables, wording = use("traceback"), use("variables"), use("wording")
local c_string = wording.c_string

local select, type, rawget, format, match, sub = select, type, rawget, string.format, string.match, string.sub

local newer = {}
for name, value in next, library do newer[name] = value end

library._VERSION, library._TRIGMODE = "Lua 3.1", "deg"

function wording.chunk(source)
  if source == "=C" then return "(C)" end
  if sub(source, 1, 1) == "@" then return sub(source, 2) end
  return '(dostring) >> "' .. match(sub(source, 1, 20), "^[^\n]*") .. '"'
end

wording.ill_formed = "ill formed expression"
wording.syntax_problems["<statement> expected"] = nil
wording.syntax_problems["malformed number"] = "invalid numeral format"

function wording.syntax_place(source)
  return "chunk `" .. sub(wording.chunk(source), 1, 50) .. "'"
end

function wording.frame(frame, kind, name)
  local chunk, line = wording.chunk(frame.source), frame.line > 0 and format(" at line %d", frame.line) or ""
  if kind then
    local label = kind == "global" and "function " .. name or "`" .. name .. "' tag method"
    return "\t" .. label .. line .. " [in file " .. chunk .. "]"
  end
  local label = frame.what == "main" and "main of " .. chunk or format("function (%s:%d)", chunk, frame.defined)
  return "\t" .. (frame.what == "C" and chunk or label) .. line
end

-- The file functions have two upvalues, which count as arguments.
wording.hidden_arguments = { readfrom = 2, writeto = 2, appendto = 2, read = 2, write = 2 }

local bad_argument = wording.bad_argument
function wording.bad_argument(position, name, problem)
  return bad_argument(position + (wording.hidden_arguments[name] or 0), name or "???", problem)
end

function wording.bad_tag(tag)
  return format("tag %d is not result of `newtag'", tag)
end

function wording.fixed_method(event, _, tag)
  return format("settagmethod: cannot change tag method `%s' for tag %d", event, tag)
end

-- The error handler is not a global.
function library.print_stack(message)
  internal.alert("lua: ", numbers.text(message) or "(null)", "\n", traceback.text(errors.overflow))
end

local handler = library.print_stack

function errors.handler()
  return handler
end

function calls.swap_handler(replacement)
  local previous = handler
  handler = replacement
  return previous
end

function calls.handled_results(_, ...)
  return ...
end

-- Without `n`, the values go up to the first nil.
function calls.count(values)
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

local angles = use("library/math")
function angles.to_degrees(x) return x * (180 / math.pi) end
