-- A function statement ends the scope of the main chunk's locals, once its own name has been read.
level, shapes = "global", "global"
local level, shapes, act = "local", {}
function shapes.area() return level end
print(level, shapes, act)
level = "assigned"
function show() return level end
print(show())
