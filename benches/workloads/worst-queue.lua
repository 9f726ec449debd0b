-- A queue whose keys move on: each insertion follows a removal.
local queue, head, sum = {}, 1, 0
for tail = 1, 1500000 do
  queue[tail] = tail
  if tail - head > 100 then
    sum = sum + queue[head]
    queue[head], head = nil, head + 1
  end
end
print(sum)
