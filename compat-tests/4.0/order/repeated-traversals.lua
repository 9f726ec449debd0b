-- Tables are traversed often enough to be compiled, and changed between and during traversals.
function digest(t)
  local sum = 0
  for key, value in t do sum = mod(sum * 31 + value, 1000003) end
  return sum
end

local record, list, sum = {}, {}, 0
for round = 1, 1500 do
  record["k" .. mod(round * 7, 190)] = round
  record["k" .. mod(round * 11, 190)] = nil
  list[getn(list) + 1] = round
  if mod(round, 9) == 0 then list[mod(round * 5, getn(list)) + 1] = nil end
  if mod(round, 50) == 0 then list[getn(list)] = nil end
  if round == 1200 then list[-3] = 5 end
  sum = mod(sum + digest(record) + digest(list) + digest(record) + getn(list), 1000003)
  if mod(round, 300) == 0 then print(sum, getn(list), next(record, nil), next(list, nil)) end
end

-- Two traversals of one table at once, and of two tables that were filled alike.
local a, b = {x = 1, y = 2, z = 3}, {x = 4, y = 5, z = 6}
for round = 1, 500 do
  for _, i in a do
    for _, k in a do sum = mod(sum * 3 + i * k + digest(b), 1000003) end
  end
end
print(sum)

for key, _ in record do record[key] = nil end
print(next(record, nil), digest({[0] = 1, [1] = 2, [2] = 3}), digest({[2] = 1, [3] = 2, [4] = 3}))
