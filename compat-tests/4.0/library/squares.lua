-- `x ^ 2` is C's `pow`, which now and then differs from `x * x` in the last bit.
local differences = 0
for i = 1, 20000 do
  local x = i / 7
  if x ^ 2 ~= x * x then differences = differences + 1 end
end
print(differences)
