-- Many tables from the same constructors, with some keys removed before each grows.
local keys = {"x", "y", "name", 1, 2, 3, 0, 2.5, "level", 7}
state = 1
function draw(n) state = mod(state * 16807, 2147483647) return mod(state, n) + 1 end

local makers = {
  function() return {} end,
  function() return {x = 1, y = 2} end,
  function() return {10, 20} end,
  function() return {[%keys[draw(3)]] = 1, [%keys[3 + draw(3)]] = 2} end,
  function() return {10; [%keys[draw(3)]] = 1} end,
}
for kind, make in makers do
  local sum = 0
  for round = 1, 1500 do
    local t = make()
    for step = 1, draw(9) do
      t[keys[draw(4) == 1 and draw(10) or step]] = step
      if draw(6) == 1 then t[keys[draw(step)]] = nil end
    end
    for key, value in t do sum = mod(sum * 31 + strlen(key) + 7 * value + getn(t), 1000003) end
  end
  print(kind, sum)
end
