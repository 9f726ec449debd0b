-- io.lines and file:lines: formats, who closes the file, and errors.
local function try(label, action)
  local ok, message = pcall(action)
  print(label, ok or (tostring(message):gsub("^.-:%d+: ", "")))
end
local f = io.open("a.txt", "w") f:write("1 2\n3 4\n\nlast") f:close()
for line in io.lines("a.txt") do io.write("[", line, "]") end print()
for line in io.lines("a.txt", "L") do io.write("[", line, "]") end print()
for a, b in io.lines("a.txt", "n", "n") do print(a, b) end

local step = io.lines("a.txt")
while step() do end
try("after the end", function() step() end)

f = io.open("a.txt")
for line in f:lines() do print(line) break end
print(f:read())
step = f:lines()
while step() do end
print(io.type(f), select("#", step()))
f:seek("set") print(step())
f:close()
try("closed meanwhile", function() step() end)

io.input("a.txt")
for piece in io.lines(nil, 6) do io.write(#piece, " ") end print(io.type(io.input()))
try("absent", function() io.lines("absent") end)
try("bad format", function() for _ in io.lines("a.txt", "x") do end end)
try("write only", function() for _ in io.open("b.txt", "w"):lines() do end end)
try("folder", function() for _ in io.lines(".") do end end)
