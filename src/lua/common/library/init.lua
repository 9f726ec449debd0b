-- The globals that a script starts with, by name. The files in this folder fill it with Lua
-- 4.0's, and then the dialect's overlays change it: see `assemble.lua`.
return {}
