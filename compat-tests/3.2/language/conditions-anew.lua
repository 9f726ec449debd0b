-- `$if` looks at the globals each time that its file is loaded.
writeto("part.lua")
write("$if wanted\nprint('with')\n$else\nprint('without')\n$end\n")
writeto()
dofile("part.lua")
wanted = 1
dofile("part.lua")
wanted = nil
dofile("part.lua")
