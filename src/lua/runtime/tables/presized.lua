-- Makes a table with room for so many list items and so many other keys, if the backend can.
local use = ...

-- Loading LuaJIT's function also adds it to the state's `table`, which only a legacy script cannot see.
local is_unseen = use("settings").owns_state and use("dialect").is_legacy
local open = jit and is_unseen and debug.getregistry()._PRELOAD["table.new"]

return open and open() or function() return {} end
