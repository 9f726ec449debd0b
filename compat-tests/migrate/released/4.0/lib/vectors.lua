--[[oldmoon: migrated; uses methods sum-methods concat-methods power-methods own-order default-tags]] local old = require "oldmoon_lua40"; Vector = old.newtag()
function vector(x, y) return old.settag(old.table({x = x, y = y}), Vector) end
old.settagmethod(Vector, "add", function(a, b) return vector(old.widen(a.x + b.x), old.widen(a.y + b.y)) end)
old.settagmethod(Vector, "lt", function(a, b) return old.lt(a.x, b.x) end)
old.settagmethod(Vector, "pow", function(a, n) return old.power(a.x, n) end)
old.settagmethod(Vector, "concat", function(a, text) return old.join({a.x, ",", a.y, text}, 4) end)
old.settagmethod(old.tag(old.table({})), "index", function(t, key) return old.rawget(t, "default") end)
