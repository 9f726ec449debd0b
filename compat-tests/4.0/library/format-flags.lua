-- Every conversion that Lua 5 has too, with each flag, on values at the edges of what it takes.
VALUES = {0, 7, -7, 255, 2.5, -0.75, 2147483647, 1e15, "12", 1 / 3}
foreachi({"d", "i", "x", "X", "e", "f", "g", "s"}, function(_, conversion)
  for _, flags in {"", "-6", "06", "+", " ", "#", "-06", "8.3", "08.3", ".0", "++--5"} do
    local line = ""
    for index = 1, getn(VALUES) do line = line .. format("[%" .. flags .. conversion .. "]", VALUES[index]) end
    print(flags .. conversion, line)
  end
end)
print(format("%s%%%5s|%-5s|%.1s", "a\0b", "c\0d", 1.5, "ef"), format("100%%"), format("%2$s %1$s", "a", "b"))
print(strlen(format("%s", strrep("a\0", 60))), strlen(format("%5s", strrep("a", 120))))
