-- Stubs out undefined globals. Reading one has to give nil, so it is nil that becomes callable.
local use = ...
local frames, raise = use("errors/frames"), use("errors/raise")
local variables, wording = use("language/variables"), use("errors/wording")
local on_missing = use("settings").on_missing

local getinfo, match = debug.getinfo, string.match

local metatable = debug.getmetatable(nil) or {}
debug.setmetatable(nil, metatable)

function metatable.__call(_, ...)
  local callee, caller = getinfo(1, "n"), getinfo(2, "Sf")
  local kind, name = frames.origin(callee.namewhat, callee.name, caller and frames.role_of(caller))
  -- `%name` stands for a global as often as not.
  local copied = match(frames.own_name(callee.name) or "", "^up_(.*)")
  local global = kind == "global" and name or copied
  if not global or variables.raw(global) ~= nil then
    raise.message(wording.wrong_operand("call", "nil", kind and kind .. " " .. name))
  end
  local frame = frames.collect(1)[1]
  on_missing(global, frame.source, frame.line, ...)
  return nil
end
