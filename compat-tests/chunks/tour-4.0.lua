local Queue = {first = 1, last = 0}

function Queue:push(item, ...)
  self.last = self.last + 1
  self[self.last] = item
  for index = 1, arg.n do
    self:push(arg[index])
  end
end

function Queue.sum(queue)
  local total, index = 0, queue.first
  while queue[index] and (total < 100 or not queue.is_capped) do
    total, index = total + queue[index], index + 1
  end
  return total, index
end

function grade(score)
  if score >= 90 or score < 0 then
    return "top"
  elseif score > 50 and not (score + 1) then
    return "odd"
  elseif score ~= 7 then
    return score > 20 and "fair" or "low"
  else
    return
  end
end

ships = {
  {name = "scout", speed = 512, ["top speed"] = 0.5},
  {name = "frigate", speed = -161.25, tags = {"slow", "big"; n = 2}}
}
Queue:push(3, 4, 5)
print(Queue:sum())
print(grade(95), grade(30), grade(3), 1 < 2, 2 <= 1, -2 ^ 2, (-2) ^ 2)
for key, ship in ships do
  local label = key .. ":" .. ship.name
  if ship.speed < 0 then
    break
  end
  print(label, ship["top speed"])
end
local count = 10
repeat
  count = count - 4
until count < 0
local later = function(step)
  return %count * step, %Queue.last
end
print(later(3))
print(strlen("a\000b\r\n"), 'say "hi"', 65536, 1e20 > 1)
