-- A string is a number if a digit is among its first two bytes, and negative zero survives a subtraction.
print(tonumber("\00057"), tonumber(" -\0009e"), tonumber("\0x"), tonumber(".5"), tonumber("..5"))
zero = 0 * -1
print(zero - 0, zero + 0, mod(zero, 13))
