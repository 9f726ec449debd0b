-- Every operator rounds, however the expression is laid out and wherever its operands come from.
local third, big = 1 / 3, 16777216
print(third * 3, third + third - 0.1, -third, 2 ^ 0.5, "0.1" + "0.2", big + 1 + 1, big - 16777217)
print(third
  + 0.1
  * 7
  - 0.3)
print(0.1 + 0.1 + 0.1 + 0.1 + 0.1 + 0.1 + 0.1 + 0.1 + 0.1 + 0.1 + 0.1 + 0.1 + 0.1 + 0.1 + 0.1 + 0.1 + 0.1 + 0.1 + 0.1)
print(1e38 * 10, 1e-38 / 1000, 1e-45 / 4, PI, exp(1), mod(10.1, 3), tonumber("1000001", 16))
for x = 0.1, 0.35, 0.1 do print(x) end
local vector = settag({}, newtag())
settagmethod(tag(vector), "add", function(left, right) return type(left) .. type(right) end)
print(vector + 1, third + vector, vector - 1)
