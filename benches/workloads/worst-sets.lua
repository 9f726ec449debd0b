-- Small tables that are never filled alike, each traversed once.
local words, sum = {}, 0
for i = 1, 300 do words[i] = "word" .. i end
for round = 1, 50000 do
  local set = {}
  for i = 1, 8 do set[words[random(300)]] = i end
  for _, value in set do sum = sum + value end
end
print(sum)
