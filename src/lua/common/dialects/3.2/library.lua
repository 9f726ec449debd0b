-- The functions that Lua 3.2 has otherwise than 4.0. Most return more, or check less.
local use = ...
local calls, check, numbers = use("library/calls"), use("library/check"), use("language/numbers")
local internal, raise = use("natives").internal, use("errors/raise")
local tables, wording = use("tables/access"), use("errors/wording")
local step, pass = use("tables/traversal").step, use("language/support").pass

local select, type, rawget = select, type, rawget

local library, newer = {}, use("library/overlays").inherited()
local overlay = { library = library, calls = {} }

library._VERSION, library._PROMPT = "Lua 3.2.2", "> "

overlay.calls.packed = use("tables/constructors").arguments

-- It leaves the handler after the results.
function overlay.calls.handled_results(handler, ...)
  local results = table.pack(...)
  results[results.n + 1] = handler
  return table.unpack(results, 1, results.n + 1)
end

function library.call(...)
  check.any(1, ...)
  check.table(2, ...)
  return pass(newer.call(...))
end

-- A chunk that fails gives nothing.
local chunk_results = calls.chunk_results
function overlay.calls.chunk_results(is_done, ...)
  if is_done then return chunk_results(true, ...) end
end

function library.seterrormethod(...)
  return (calls.swap_handler(check.callback(1, ...)))
end

function library.error(message)
  message = numbers.text(message)
  if message then raise.message(message) else raise.silently() end
end

function library.assert(value, ...)
  if value == nil then raise.message(wording.failed_assertion(check.optional(check.string, "", 2, nil, ...))) end
end

function library.tostring(value)
  if type(value) ~= "userdata" then return (newer.tostring(value)) end
  return (string.gsub(newer.tostring(value), "%(%d+%):", ":"))
end

-- C's `strtol`: it has a sign, takes base 0 from the prefix, and reads no digits as zero.
function library.tonumber(...)
  local base = check.optional(check.int, 10, 2, ...)
  if base == 10 then return (numbers.from((...))) end
  local text = wording.c_string(check.string(1, ...))
  if base < 0 or base > 36 then check.bad_argument(2, "base out of range") end
  if string.find(text, "^%s*$") then return numbers.ZERO end
  local sign, digits = string.match(text, "^%s*([+-]?)(%w.*)$")
  if not digits or base == 1 then return nil end
  if base == 0 then base = string.find(digits, "^0[xX]") and 16 or string.find(digits, "^0") and 8 or 10 end
  local value = internal.parse_in_base(digits, base)
  if value and value > 0 and sign == "-" then return -math.min(value, numbers.LONG_LIMIT) end
  return value and math.min(value, numbers.LONG_LIMIT - 1)
end

function library.rawgettable(...)
  local t, key = check.any(1, ...), check.any(2, ...)
  if type(t) ~= "table" then raise.message(wording.raw_index) end
  return (newer.rawget(t, key))
end

function library.rawsettable(...)
  local t, key, value = check.any(1, ...), check.any(2, ...), check.any(3, ...)
  if type(t) ~= "table" then raise.message(wording.wrong_operand("index")) end
  newer.rawset(t, key, value)
end

-- A key whose value was removed is no longer found.
function library.next(...)
  local t, key = ...
  if type(t) ~= "table" then check.table(1, ...) end
  if key == nil then
    check.any(2, ...)
  elseif rawget(t, key) == nil and rawget(tables.contents(t), key) == nil then
    check.bad_argument(2, "key not found")
  end
  local following, value = step(t, key)
  if following == nil then return nil end
  return following, value
end

library.ascii = newer.strbyte

-- It does not round.
function library.getn(...)
  return tables.exact_length(check.contents(1, ...)) + numbers.ZERO
end

function library.tinsert(...)
  check.table(1, ...)
  if select("#", ...) < 3 then
    newer.tinsert(..., check.any(2, ...))
  else
    newer.tinsert(..., check.int(2, ...), (select(3, ...)))
  end
end

function library.sort(...)
  newer.sort(...)
  return (...)
end

function library.random(...)
  local fraction, low = internal.random(), check.optional(check.int, 0, 1, ...)
  if low == 0 then return fraction end
  local high = check.optional(check.int, 0, 2, ...)
  if high == 0 then low, high = 1, low end
  if low > high then check.bad_argument(1, "interval is empty") end
  return numbers.to_int(fraction * (high - low + 1)) + low
end

function library.strchar(...)
  for position = 1, select("#", ...) do
    if check.number(position, ...) % 1 ~= 0 then check.bad_argument(position, "invalid value") end
  end
  return (newer.strchar(...))
end

-- It has no result, unless output was lost.
function library.closefile(...)
  local is_closed, message, number = newer.closefile(...)
  if not is_closed then return nil, message, number end
end

function library.exit(status)
  return pass(newer.exit(numbers.from(status) or 1))
end

return overlay
