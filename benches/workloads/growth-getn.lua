-- Append at `getn(list) + 1`. With no field `n`, each call looks at every key.
local size, total = 400 * (getenv("SCALE") or 1), 0
for pass = 1, 40 do
  local list = {}
  for i = 1, size do list[getn(list) + 1] = i end
  total = total + getn(list)
end
print(total)
