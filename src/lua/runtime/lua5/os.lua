-- Lua 5's `os`: the natives, and the halves of `date` and `time` that touch tables.
local use = ...
local check, natives = use("library/check"), use("natives")

local os, modern = natives.os, natives.modern
local new_table = use("dialect").is_legacy and use("tables/constructors").new or function() return {} end

local FIELDS = { "year", "month", "day", "hour", "min", "sec", "yday", "wday", "isdst" }

local function fill(date, ...)
  for index, name in ipairs(FIELDS) do date[name] = select(index, ...) end
  return date
end

local function text_or_table(text, ...)
  return text or fill(new_table(), ...)
end

function os.date(...)
  return (text_or_table(modern.date(...)))
end

-- A field as C counts it, from `origin`.
local function field(date, name, origin, default)
  local value = date[name]
  if value == nil then return default or check.modern_error("field '" .. name .. "' missing in date table") end
  value = tonumber(value)
  if not value or value % 1 ~= 0 then check.modern_error("field '" .. name .. "' is not an integer") end
  if value - origin >= 2 ^ 31 or value - origin < -2 ^ 31 then
    check.modern_error("field '" .. name .. "' is out-of-bound")
  end
  return value - origin
end

local function normalized(date, seconds, ...)
  fill(date, ...)
  return seconds
end

function os.time(date)
  if date == nil then return (modern.now()) end
  if type(date) ~= "table" then check.modern_error("table expected, got " .. type(date), 1) end
  local year, month, day = field(date, "year", 1900), field(date, "month", 1), field(date, "day", 0)
  local hour, minute, second = field(date, "hour", 0, 12), field(date, "min", 0, 0), field(date, "sec", 0, 0)
  local summer = date.isdst == nil and -1 or date.isdst and 1 or 0
  return (normalized(date, modern.time(year, month, day, hour, minute, second, summer)))
end

return os
