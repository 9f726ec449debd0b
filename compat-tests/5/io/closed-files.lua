-- Closed handles, closed current files and the standard streams.
local function try(label, action)
  local ok, message = pcall(action)
  print(label, ok or (tostring(message):gsub("^.-:%d+: ", "")))
end
local f = io.open("a.txt", "w")
print(tostring(f):match("^file %(.+%)$") ~= nil, type(f), io.close(f), tostring(f))
for _, method in ipairs{"read", "write", "lines", "seek", "flush", "close", "setvbuf"} do
  try(method, function() f[method](f) end)
end
try("input", function() io.input(f) end)
try("output", function() io.output(f) end)
try("absent input", function() io.input("absent") end)
try("table as input", function() io.input({}) end)
try("no self", function() io.stdout.write("text") end)
try("type of nothing", function() io.type() end)
print(io.type(nil), io.type("a.txt"), f.absent)

io.output("a.txt") print(io.write("x") == io.output(), io.close())
try("write", function() io.write("x") end)
try("flush", function() io.flush() end)
try("close", function() io.close() end)
io.output(io.stdout)
io.input("a.txt"):close()
try("read", function() io.read() end)
try("lines", function() io.lines() end)

print(io.stdout:close())
print(io.close())
print(io.type(io.stdout), io.stdout:write("still open\n") == io.stdout)
