-- A collection closes a file that was dropped, which writes out what it holds.
write(openfile("dropped.txt", "w"), "kept")
collectgarbage(1)
readfrom("dropped.txt")
print(read("*a"))
readfrom()
