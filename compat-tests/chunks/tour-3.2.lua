$debug
local Queue = {first = 1, last = 0}

function Queue:push(item, ...)
  self.last = self.last + 1
  self[self.last] = item
  self.clear = function(queue)
    queue.last = 0
  end
  return arg.n
end

function grade(score)
  if score >= 90 or score < 0 then
    return "top"
  elseif score ~= 7 then
    return score > 20 and "fair" or "low"
  else
    return nil
  end
end

ships = {
  {name = "scout", speed = 512, ["top speed"] = 0.5},
  {name = "frigate", speed = -161.25, tags = {"slow", "big"; n = 2}}
}
local for, break = 1, Queue:push(3, 4, 5)
while ships[for] do
  local label = for .. ":" .. ships[for].name
  print(label, ships[for].speed)
  for, ships.seen = for + 1, label
end
repeat
  break = break - 4
until break < 0
local later = function(step)
  return %break * step, %Queue.last
end
print(later(3))
print(grade(95), grade(30), grade(7), 1 < 2, -2 ^ 2, 70000, strlen("a\000b"))
