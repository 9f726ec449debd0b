-- Keeps out of a host's state what the host has removed from it, or replaced with a function of its own.
local use = ...
local library, settings = use("library"), use("settings")

local hardened = {}

-- The legacy functions that can do what their namesakes in `os` can.
local OS_TWINS = { "execute", "getenv", "remove", "rename", "setlocale", "tmpname" }

-- Whether `value` is one of the backend's own functions or handles. mlua's have userdata as an upvalue.
function hardened.is_stock(value)
  if type(value) ~= "function" then return type(value) == "userdata" end
  local _, upvalue = debug.getupvalue(value, 1)
  return debug.getinfo(value, "S").what == "C" and type(upvalue) ~= "userdata"
end

local function fitted(ours, theirs)
  if type(theirs) ~= "table" then return ours end
  local result = {}
  for name, value in next, theirs do result[name] = value end
  for name, value in next, ours do result[name] = hardened.is_stock(theirs[name]) and value or theirs[name] end
  return result
end

-- Takes our `io` and `os`, and returns them as the host has shaped its own.
function hardened.fit(ours)
  local io, os = fitted(ours.io, rawget(_G, "io")), fitted(ours.os, rawget(_G, "os"))
  io.openx = io.open
  if settings.has_default_host then
    for _, name in ipairs(OS_TWINS) do
      if os[name] ~= ours.os[name] then library[name] = nil end
    end
    if io.popen ~= ours.io.popen then use("natives").internal.refuse_pipes() end
  end
  return { io = io, os = os }
end

return hardened
