-- os.date in UTC, and os.time in ways that hold in any time zone.
local function try(label, action)
  local ok, message = pcall(action)
  print(label, ok or (tostring(message):gsub("^.-:%d+: ", "")))
end
local moment = 951827696
for letter in ("aAbBcCdDeFgGhHIjmMpRrSTuUVwWxXyYz%"):gmatch(".") do
  print(letter, os.date("!%" .. letter, moment))
end
print(os.date("!%Ey %Od", moment), os.date("!", moment), os.date("!%F %T", -1), os.date("!%F", 4102444800))
local t = os.date("!*t", moment)
print(t.year, t.month, t.day, t.hour, t.min, t.sec, t.wday, t.yday, t.isdst)
print(os.time(os.date("*t", moment)) == moment)

t = {year = 1999, month = 14, day = 0, hour = 12, min = -30, sec = "75"}
os.time(t)
print(t.year, t.month, t.day, t.hour, t.min, t.sec, t.wday, t.yday)
print(os.time{year = 2000, month = 1, day = 1} - os.time{year = 2000, month = 1, day = 1, hour = 0})
print(os.difftime(10, 4) == 6, type(os.clock()), type(os.time()))

try("conversion", function() os.date("%Q", 0) end)
try("modifier", function() os.date("%Ea", 0) end)
try("lone percent", function() os.date("%", 0) end)
try("fraction", function() os.date("%Y", 1.5) end)
try("too late", function() os.date("!%Y", 2^60) end)
try("missing day", function() os.time{year = 2000, month = 1} end)
try("fractional day", function() os.time{year = 2000, month = 1, day = 1.5} end)
try("huge year", function() os.time{year = 2^40, month = 1, day = 1} end)
try("not a table", function() os.time(5) end)
try("one time", function() os.difftime(1) end)
