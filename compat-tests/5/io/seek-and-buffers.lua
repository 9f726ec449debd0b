-- Positions after buffered reads and writes, and when written data shows.
local function try(label, action)
  local ok, message = pcall(action)
  print(label, ok or (tostring(message):gsub("^.-:%d+: ", "")))
end
local function size() local f = io.open("a.txt") local n = f:seek("end") f:close() return n end
local f = io.open("a.txt", "w+")
f:write("one\ntwo\nthree\n")
print(size(), f:seek(), f:seek("set"), size())
print(f:read(), f:seek(), f:seek("cur", -2), f:read(), f:seek("end", -6), f:read())
print(f:seek("set", -1))
print(f:seek("set", 20), f:read(0), size())
f:write("!") f:seek("set", 14) print(f:read("a"):byte(1, -1))
try("whence", function() f:seek("middle") end)
try("offset", function() f:seek("set", 1.5) end)
f:close()

for _, mode in ipairs{"no", "line", "full"} do
  f = io.open("a.txt", "w")
  print(mode, f:setvbuf(mode, 1024))
  f:write("ab") io.write(size(), " ")
  f:write("c\nd") io.write(size(), " ")
  print(io.type(f:flush()), size())
  f:close()
end
try("buffer mode", function() io.tmpfile():setvbuf("some") end)
try("no buffer mode", function() io.tmpfile():setvbuf() end)

local reader, writer = io.open("a.txt"), io.open("a.txt", "a")
reader:read("a") print(reader:read())
writer:write("appended later\n") writer:flush() print(reader:read())
