-- Printing, conversions and the globals.
local use = ...
local check, library = use("library/check"), use("library")
local numbers, raise = use("language/numbers"), use("errors/raise")
local internal, tags, variables = use("natives").internal, use("tables/tags"), use("language/variables")

local type, select, format, c_string = type, select, string.format, use("errors/wording").c_string
local environment, text, number_from = variables.environment, numbers.text, numbers.from

library._VERSION = "Lua 4.0.1"

function library._ALERT(...)
  internal.alert(c_string(check.string(1, ...)))
end

function library.print(...)
  local count, convert = select("#", ...), environment.tostring
  local values = count > 1 and { ... }
  for position = 1, count do
    local value = ...
    if values then value = values[position] end
    local shown = convert(value)
    if type(shown) ~= "string" then
      shown = text(shown) or raise.message("`tostring' must return a string to `print'")
    end
    internal.print(position > 1 and "\t" or "", c_string(shown), position == count and "\n" or "")
  end
  if count == 0 then internal.print("\n") end
end

function library.type(...)
  local value = ...
  if value == nil then check.any(1, ...) end
  return (type(value))
end

function library.tostring(...)
  local value = ...
  local kind = type(value)
  if kind == "string" then return value end
  if kind == "number" then return (text(value)) end
  if value == nil then check.any(1, ...) end
  if kind == "nil" or kind == "boolean" then return value and "1" or "nil" end
  local label = kind == "userdata" and format("userdata(%d)", tags.of(value)) or kind
  return label .. ": " .. (value == use("settings").success and "(nil)" or format("%p", value))
end

function library.tonumber(...)
  if select("#", ...) == 1 then return (number_from((...))) end
  if check.optional(check.int, 10, 2, ...) == 10 then return (number_from(check.any(1, ...))) end
  return (internal.parse_in_base(...))
end

function library.getglobal(...)
  local name = ...
  if type(name) ~= "string" then name = check.string(1, ...) end
  return environment[name]
end

-- The value is the last argument, however many there are.
function library.setglobal(...)
  local name = ...
  if select("#", ...) < 2 then check.any(2, ...) end
  if type(name) ~= "string" then name = check.string(1, ...) end
  environment[name] = select(-1, ...)
end

function library.globals(...)
  local previous = variables.table()
  if select("#", ...) > 0 then variables.replace(check.table(1, ...)) end
  return previous
end

for _, name in ipairs({ "foreachvar", "nextvar", "rawgetglobal", "rawsetglobal" }) do
  library[name] = function() raise.message("function `" .. name .. "' is deprecated") end
end
