-- `format`: C's `printf` as old Lua passes it on, with `%q` and `%2$s`.
local use = ...
local check, dialect, library, links = use("library/check"), use("dialect"), use("library"), use("links")
local internal, c_string = use("natives").internal, use("errors/wording").c_string
local cache, numbers = use("natives/cache"), use("language/numbers")

local type, unpack = type, table.unpack
local find, format, gsub, match = string.find, string.format, string.gsub, string.match
local rep, sub = string.rep, string.sub

-- A string of this length, with no precision, does not go through `printf`.
local LONG_STRING = 100
local MAX_SPEC, MAX_DIGITS = 18, dialect.newer_format and 2 or 3

-- Lua 5.4 refuses the flags that C ignores, and widths over 99, so the padding is done here.
local function padded(text, spec, allows_zeros)
  local room = spec.width - #text
  if find(spec.flags, "-", 1, true) then return text .. rep(" ", room) end
  if not (allows_zeros and find(spec.flags, "0")) then return rep(" ", room) .. text end
  local prefix = match(text, "^0[xX]") or match(text, "^[+ -]?")
  return prefix .. rep("0", room) .. sub(text, #prefix + 1)
end

local function padded_string(text, spec)
  local is_filled = internal.pads_all_with_zeros and find(spec.flags, "0") and not find(spec.flags, "-", 1, true)
  return is_filled and rep("0", spec.width - #text) .. text or padded(text, spec)
end

local function flags_among(spec, wanted)
  return (gsub(wanted, ".", function(flag) return find(spec.flags, flag, 1, true) and flag or "" end))
end

local function integer(value, spec, flags, conversion)
  local precision = spec.precision and "." .. math.min(spec.precision, 99) or ""
  return padded(format("%" .. flags_among(spec, flags) .. precision .. conversion, value), spec, not spec.precision)
end

local function signed(spec, position, ...)
  return integer(check.int(position, ...), spec, "+ ", "d")
end

-- The cast to `unsigned` goes through 64 bits, whatever the size of a `long`.
local function unsigned(spec, position, ...)
  local value = check.number(position, ...)
  value = math.abs(value) < 2 ^ 63 and math.modf(value) % 2 ^ 32 or 0
  return integer(value, spec, spec.conversion == "u" and "" or "#", spec.conversion)
end

local function float(spec, position, ...)
  local value = check.number(position, ...)
  local text = internal.float_text(value, flags_among(spec, "+ #"), spec.precision or 6, spec.conversion)
  return padded(text, spec, value - value == 0 or internal.pads_all_with_zeros)
end

local CONVERSIONS = {
  d = signed, i = signed, o = unsigned, u = unsigned, x = unsigned, X = unsigned,
  e = float, E = float, f = float, g = float, G = dialect.newer_format and float or nil,
}

function CONVERSIONS.c(spec, position, ...)
  return c_string(padded_string(string.char(check.int(position, ...) % 256), spec))
end

function CONVERSIONS.s(spec, position, ...)
  local text = check.string(position, ...)
  if #text >= LONG_STRING and not spec.precision then return text end
  return padded_string(sub(c_string(text), 1, spec.precision), spec)
end

function CONVERSIONS.q(_, position, ...)
  return '"' .. gsub(gsub(check.string(position, ...), '["\\\n]', "\\%0"), "%z", "\\000") .. '"'
end

-- The conversion that starts at `start` and the position after it, or nil and a mistake.
local function spec_at(template, start)
  local flags, width, point, precision, conversion, rest = match(template, "^([-+ #0]*)(%d*)(%.?)(%d*)(.?)()", start)
  if #width > MAX_DIGITS or #precision > MAX_DIGITS or rest - #conversion - start > MAX_SPEC then
    return nil, "invalid format (width or precision too long)"
  end
  if not CONVERSIONS[conversion] then return nil, "invalid option in `format'" end
  precision = point == "." and (tonumber(precision) or 0) or nil
  return { flags = flags, width = tonumber(width) or 0, precision = precision, conversion = conversion }, rest
end

---A list of texts and conversions, each of which has the `position` of its argument, and the `mistake` that
---follows them.
---@param template string
local function parse(template)
  local steps, start, position = {}, 1, 1
  while true do
    local percent = find(template, "%", start, true)
    steps[#steps + 1] = sub(template, start, percent and percent - 1)
    if not percent then return steps end
    if sub(template, percent + 1, percent + 1) == "%" then
      steps[#steps + 1], start = "%", percent + 2
    else
      local chosen = dialect.newer_format and match(template, "^(%d)%$", percent + 1)
      local spec, rest = spec_at(template, percent + (chosen and 3 or 1))
      if not spec then
        steps.mistake = rest
        return steps
      end
      position = (chosen and tonumber(chosen) or position) + 1
      steps[#steps + 1], spec.position, start = spec, position, rest
    end
  end
end

-- The conversions that Lua 5's own `format` can make: the kind of argument, and the flags that it takes.
local INTEGER, UNSIGNED, FLOAT = { "integer", "-+ 0" }, { "unsigned", "-#0" }, { "float", "-+ #0" }
local PORTABLE = {
  s = { "string", "-" }, d = INTEGER, i = INTEGER, x = UNSIGNED, X = UNSIGNED, e = FLOAT, f = FLOAT, g = FLOAT,
}

---The kind of argument for `spec`, and its spelling for Lua 5; or nil if that would write it otherwise.
local function translate_spec(spec)
  local kind, flags = unpack(PORTABLE[spec.conversion] or {})
  if not kind or spec.width > 99 or (spec.precision or 0) > 20 then return nil end
  if kind == "float" and internal.float_text ~= internal.lua5_float_text then return nil end
  if kind ~= "float" and find(spec.flags, "0") and (spec.precision or kind == "string") then return nil end
  local width, precision = spec.width > 0 and spec.width or "", spec.precision and "." .. spec.precision or ""
  return kind, "%" .. flags_among(spec, flags) .. width .. precision .. spec.conversion
end

---The `template` for Lua 5, the position of the `last` argument, and the kind of each by its position.
---@return table?
local function translate(steps)
  local shortcut, pieces = { last = 1 }, {}
  for index, step in ipairs(steps) do
    if type(step) == "string" then
      pieces[index] = step == "%" and "%%" or step
    else
      shortcut.last = shortcut.last + 1
      shortcut[shortcut.last], pieces[index] = translate_spec(step)
      if step.position ~= shortcut.last or not pieces[index] then return nil end
    end
  end
  shortcut.template = table.concat(pieces)
  return not steps.mistake and shortcut or nil
end

local templates = cache(function(template)
  local steps = parse(c_string(template))
  steps.shortcut = translate(steps)
  return steps
end)

---Lua 5's `format` of the `values`, or nil if it would not read them as old Lua does.
local function by_shortcut(shortcut, values)
  for position = 2, shortcut.last do
    local kind, value = shortcut[position], values[position]
    if type(value) ~= "number" then
      if kind ~= "string" or type(value) ~= "string" or find(value, "\0", 1, true) then return nil end
    elseif kind == "string" then
      values[position] = numbers.text(value)
    elseif kind ~= "float" and not (value >= 0 and value < 2 ^ 31 and value % 1 == 0) then
      if kind == "unsigned" then return nil end
      values[position] = numbers.to_int(value)
    end
  end
  return format(shortcut.template, unpack(values, 2, shortcut.last))
end

function library.format(...)
  local template = ...
  if type(template) ~= "string" then template = check.string(1, ...) end
  local steps = templates[template]
  local text = steps.shortcut and by_shortcut(steps.shortcut, { ... })
  if text then return text end
  local pieces = {}
  for index, step in ipairs(steps) do
    pieces[index] = type(step) == "string" and step or CONVERSIONS[step.conversion](step, step.position, ...)
  end
  if steps.mistake then links.raise("legacy", steps.mistake) end
  return table.concat(pieces)
end
