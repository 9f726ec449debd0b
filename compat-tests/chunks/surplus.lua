local first = 1
do
  local inner = 2
end
local second = 3, 4
local third = 5
do
  local last = 6
end
print(first, second, third)
