-- What each mode of io.open permits, and where it writes.
local function try(label, action)
  local ok, message = pcall(action)
  print(label, ok or (tostring(message):gsub("^.-:%d+: ", "")))
end
local function content() local f = io.open("a.txt") local text = f:read("a") f:close() return text end
for _, mode in ipairs{"r", "w", "a", "r+", "w+", "a+", "rb", "r+b", "a+b"} do
  local f = io.open("a.txt", "w") f:write("0123456789") f:close()
  f = io.open("a.txt", mode)
  print(mode, f:seek(), f:read(2))
  f:seek("set", 4)
  local ok, message, code = f:write("XY")
  print("", ok == f, message, code, f:seek())
  f:close()
  print("", (content():gsub("%c", ".")))
end
for _, mode in ipairs{"", "rw", "rb+", "x", "rt", "+"} do
  try("mode " .. mode, function() io.open("a.txt", mode) end)
end
print(io.open("absent", "r+"))
print(io.open("absent/a.txt", "w"))
print(io.open(".", "w"))
local folder = io.open(".") if folder then print(folder:read(1)) end
print(io.open("|echo not a pipe"))
try("no name", function() io.open() end)
