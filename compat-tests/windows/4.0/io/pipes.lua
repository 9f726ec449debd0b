-- The commands are cmd.exe's, and a status is the exit status itself.
readfrom("|echo b&echo a") print(read(), read(), read()) readfrom()
writeto('|lua4 -e "print(strupper(read()))" > found.txt') write("shout\n") writeto()
print(read(openfile("found.txt", "rb"), "*a") == "SHOUT\r\n")
readfrom("|type found.txt") print(read("*a")) readfrom()
print(execute("exit 3"), execute("exit 0"), execute("exit 300"))
readfrom('|echo "a & b"^&c') print(read()) readfrom()
