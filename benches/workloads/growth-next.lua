-- Walk a table with `next`, and then ask for its first key again and again.
local size, total = 20000 * (getenv("SCALE") or 1), 0
local t = {}
for i = 1, size do t["key" .. i] = i end
for pass = 1, 20 do
  local key, value = next(t, nil)
  while key do
    total = total + value
    key, value = next(t, key)
  end
end
for i = 1, size do
  if next(t, nil) then total = total + 1 end
end
print(total)
