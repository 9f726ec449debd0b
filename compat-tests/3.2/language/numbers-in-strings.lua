-- A string is a number if a digit is among its first two bytes, and negative zero survives a subtraction.
print(tonumber("\00057"), tonumber(" -\0009e"), tonumber("\0x"), tonumber(".5"), tonumber("..5"))
zero = 0 * -1
print(zero - 0, zero + 0, mod(zero, 13))
-- A method for every tag does not see the conversions.
settagmethod(0, "add", function () return "method" end)
print(tonumber("47 "), "1e2" + {}, "2" + 1, gsub("ab", "(a)", "%1%x"))
