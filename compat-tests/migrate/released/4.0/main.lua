--[[oldmoon: migrated; uses handlers binary-text]] local old = require "oldmoon_lua40"; old.dofile("lib/vectors.lua")
old.dofile("lib/report.lua")

local sum = vector(1, 2) + vector(3, 4)
report("sum", old.join({sum, "!"}, 2), old.power(sum, 2), old.lt(vector(1, 1), sum), old.le(vector(9, 9), sum), old.gt(sum, sum), old.ge(sum, sum))

local hash, a, b = 7, 0, 1
for i = 1, 30 do hash = old.float(hash) * i; a, b = b, old.widen(a + b) end
report("numbers", hash, b, 1 / 3, old.floor(-2.5), old.mod(-7, 3), old.max(1, 9, 4), old.sin(30), old.tonumber("ff", 16))

local items = old.table({"pear", "fig"; colour = "green"})
old.tinsert(items, "apple")
old.sort(items)
report("list", old.getn(items), old.tremove(items, 1), items.n, items.colour)

local steps = ""
for i, steer in old.range(1, 10) do steps = old.join({steps, i}, 2); i = i + 2 steer(i) end
for key, value, steer in old.steered_pairs(old.table({5, 6, 7})) do steps = old.join({steps, value}, 2); key = 2 + (old.gt(key, 1) or 0) steer(key) end
for key, value in old.pairs(items) do if key == "colour" then steps = old.join({steps, value}, 2) end end
report("loops", steps)

old.writeto("ore.txt") old.write("iron 12,gold ", 0.5, "\n") old.writeto()
old.readfrom("ore.txt")
report("read", old.read("*w", "*n", "{,}%a+", "*n"))
old.readfrom() old.remove("ore.txt")

report("text", old.gsub("a b", "(%a)", old.strupper), old.format("%5.1f|%q", 2.25, "x"), old.strfind("moon", "(o+)"))
old.call(old.error, old.table({"locked"}), "x", function(message) report("caught", message) end)
old.dostring("--[[oldmoon: migrated]] local old = ...; report('code', string.rep('ab', 2), old.getglobal('str' .. 'len')('four'))")
