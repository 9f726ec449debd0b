-- How a message names the chunk in which a syntax error lies.
function _ERRORMESSAGE(message) print(message) end
print(dostring("x ="))
dostring("x = 1\ny = = 2")
dostring("x = = " .. strrep("long ", 30))
dostring("x =", "settings")
dostring("x =", "=settings")
dostring("x =", "@settings.lua")
dostring("x =", "@" .. strrep("folder/", 20) .. "settings.lua")
dostring("x =", "")
writeto("broken.lua") write("#!/bin/false\nx = 1\ny = }\n") writeto()
print(dofile("broken.lua"))
print(dofile("absent.lua"))
print(dostring("error('at run time')"))
