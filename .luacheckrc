-- The runtime's own Lua, which runs on LuaJIT and on Lua 5.4.
std = "max"
max_line_length = 120
include_files = { "src/**/*.lua" }
