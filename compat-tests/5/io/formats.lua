-- The formats of read, and what each leaves unread.
local function try(label, action)
  local ok, message = pcall(action)
  print(label, ok or (tostring(message):gsub("^.-:%d+: ", "")))
end
local function holding(text) local f = io.tmpfile() f:write(text) f:seek("set") return f end
local function quoted(...)
  local values = {...}
  for i = 1, select("#", ...) do
    io.write(values[i] and "[" .. tostring(values[i]):gsub("\n", "\\n"):gsub("\r", "\\r") .. "]" or "nil")
  end
  print()
end
quoted(holding("a\r\n\nb"):read("l", "L", "L", "L", "a"))
quoted(holding("abc"):read(0, 2, 5, 0))
quoted(holding(""):read("a", "a", "l"))
quoted(holding("a\nb\nc"):read("*line", "line", "all"))
quoted(holding("x 1"):read("n", "a"))
for _, text in ipairs{"12", " \n-7 ", "+3", ".5", "-.25e1x", "0x1F", "0x.8", "0x", "1e", "1e+", "-", ".",
                      "--1", "1.5.5", "12abc", "inf", "nan", "1,5", "", ("1"):rep(201)} do
  local f = holding(text)
  quoted(text:sub(1, 10), f:read("n"), f:read("a"))
end
try("unknown", function() holding("a"):read("x") end)
try("empty", function() holding("a"):read("") end)
try("table", function() holding("a"):read({}) end)
try("fraction", function() holding("a"):read(1.5) end)
try("second", function() holding("a"):read(1, "?") end)
try("write nil", function() holding(""):write("a", nil) end)
try("write boolean", function() io.write(true) end)
io.write(1, " ", -2.5, " ", 1e100, " ", 1/3, "\n")
