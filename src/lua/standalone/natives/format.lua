-- `format`: C's `printf` as old Lua passes it on, with `%q` and `%2$s`.
local use = ...
local check, dialect, library, links = use("library/check"), use("dialect"), use("library"), use("links")
local internal, c_string = use("natives").internal, use("errors/wording").c_string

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

-- The conversion that starts at `start`, and the position after it.
local function spec_at(template, start)
  local flags, width, point, precision, conversion, rest = match(template, "^([-+ #0]*)(%d*)(%.?)(%d*)(.?)()", start)
  if #width > MAX_DIGITS or #precision > MAX_DIGITS or rest - #conversion - start > MAX_SPEC then
    links.raise("legacy", "invalid format (width or precision too long)")
  end
  if not CONVERSIONS[conversion] then links.raise("legacy", "invalid option in `format'") end
  precision = point == "." and (tonumber(precision) or 0) or nil
  return { flags = flags, width = tonumber(width) or 0, precision = precision, conversion = conversion }, rest
end

function library.format(...)
  local template = c_string(check.string(1, ...))
  local pieces, start, position = {}, 1, 1
  while true do
    local percent = find(template, "%", start, true)
    pieces[#pieces + 1] = sub(template, start, percent and percent - 1)
    if not percent then return table.concat(pieces) end
    if sub(template, percent + 1, percent + 1) == "%" then
      pieces[#pieces + 1], start = "%", percent + 2
    else
      local chosen = dialect.newer_format and match(template, "^(%d)%$", percent + 1)
      local spec
      spec, start = spec_at(template, percent + (chosen and 3 or 1))
      position = (chosen and tonumber(chosen) or position) + 1
      pieces[#pieces + 1] = CONVERSIONS[spec.conversion](spec, position, ...)
    end
  end
end
