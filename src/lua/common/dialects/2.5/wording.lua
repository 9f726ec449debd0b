-- Lua 2.5's messages.
local use = ...
local merged, wording = use("library/overlays").merged, use("errors/wording")

local sub = string.sub

local overlay = { wording = {} }

overlay.wording.no_power = "unexpected type at conversion to number"
overlay.wording.operand_errors = merged(wording.operand_errors, {
  ["perform arithmetic on"] = "unexpected type at conversion to number",
  concat = "unexpected type at conversion to string",
})

function overlay.wording.bad_argument(_, name)
  return "incorrect argument to function `" .. (name or "?") .. "'"
end

function overlay.wording.chunk(source)
  if source == "=C" then return "(C)" end
  if sub(source, 1, 1) == "@" then return sub(source, 2) end
  return "(dostring) >> " .. sub(source, 1, 20) .. (#source > 20 and "..." or "")
end

return overlay
