-- Writes the inputs of the other workloads into the current folder.
-- `SCALE=10` in the environment makes table.csv ten times as long.
local words = {"alpha", "beta", "gamma", "delta", "omega", "lua", "moon", "x"}
seed = 7
function draw(n) seed = mod(seed * 16807, 2147483647) return mod(seed, n) + 1 end
writeto("table.csv")
for i = 1, 1500000 * (getenv("SCALE") or 1) do
  local note = mod(i, 5000) == 0 and "#" or words[draw(8)]
  write(format("%d,%s %s,%.3f,%s\n", i, words[draw(8)], words[draw(8)], draw(1000000) / 1000, note))
end
writeto()
writeto("records.lua")
write("records = {\n")
for i = 1, 70000 do write(format('{id=%d, name="n%d", owner=owner, at={%d, %d}},\n', i, i, draw(99), draw(99))) end
write("}\n")
writeto()
