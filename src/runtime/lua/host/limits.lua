-- Keeps the hook that watches the limits in force. Compiled code would call no hook, and the
-- backend has only one.
local use = ...

if jit then
  jit.off()
  jit.flush()
end

-- The libraries of a host's own state are the host's to guard.
if not use("settings").owns_state then return end

local function refuse()
  error("not allowed under a time or memory limit", 2)
end

if rawget(_G, "jit") then _G.jit.on = refuse end
if rawget(_G, "debug") then _G.debug.sethook = refuse end
