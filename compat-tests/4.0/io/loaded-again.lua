-- A file or a string that is loaded again runs as it is now, and makes new values.
function save(text) writeto("part.lua") write(text) writeto() end

save("return {size = 1}, function() end")
t1, f1 = dofile("part.lua")
t1.size = 2
t2, f2 = dofile("part.lua")
print(t1 == t2, f1 == f2, t2.size)

save("return {size = 3}, function() end")
print(dofile("part.lua").size)
print(dostring("return 'first'", "@part.lua"), dostring("return 'second'", "@part.lua"), dofile("part.lua").size)

save("depth = depth + 1 local own = depth if depth < 3 then dofile('part.lua') end write(own, ' ')")
depth = 0
dofile("part.lua")
print(remove("part.lua") and dofile("part.lua"))
