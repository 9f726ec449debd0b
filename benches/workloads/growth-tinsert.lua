-- Fill a list with `tinsert`, and empty it with `tremove`.
local size, total = 200000 * (getenv("SCALE") or 1), 0
local list = {}
for i = 1, size do tinsert(list, i) end
while getn(list) > 0 do total = total + tremove(list) end
print(total)
