--[[oldmoon: migrated]] local old = require "oldmoon_lua32"; function count(...) local arg = {n = select("#", ...), ...}; return arg.n end
local t = {3, 1, 2; ["in"] = function(self, x) return self[x] end}
old.print(old.sort(t)[1], count(1, nil), old.bind(t, "in")(2), (old.type(old.print)))
local total, i = 1, 1
while i <= 25 do total = old.float(total) * i i = i + 1 end
old.print("total " .. old.text(total), string.sub("moonlight", -5), old.format("%3d", 7.9), old.call(old.max, {1, 5}, "p").n)
old.foreachi(t, function(i, v) old.write(i, "=", v / 4, " ") end)
print((old.gsub("a,b", "(%a)", "%1%1")))
