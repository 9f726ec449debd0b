-- Where the library goes through a `long`.
print(tonumber("7fffffff", 16), tonumber("ffffffff", 16), tonumber("-ffffffff", 16), tonumber("-11", 2))
print(strsub("abcdef", 2, 2 ^ 31), strsub("abcdef", 2 ^ 32 + 2), strsub("abcdef", 2, 2 ^ 31 - 1))
