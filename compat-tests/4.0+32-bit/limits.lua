-- Where the library goes through a `long`.
print(tonumber("-1", 16), tonumber("ffffffff", 16), tonumber("fffffffff", 16), tonumber("-11", 2))
print(format("%x %x %u", -1, 3e9, 2 ^ 32 + 5))
print(strsub("abcdef", 2, 2 ^ 31), strsub("abcdef", 2 ^ 32 + 2), strsub("abcdef", 2, 2 ^ 31 - 1))
