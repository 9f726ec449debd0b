-- Lua 3.1's messages.
local use = ...
local merged, wording = use("library/overlays").merged, use("errors/wording")

local format, match, sub = string.format, string.match, string.sub

local overlay = { wording = {} }

function overlay.wording.chunk(source)
  if source == "=C" then return "(C)" end
  if sub(source, 1, 1) == "@" then return sub(source, 2) end
  return '(dostring) >> "' .. match(sub(source, 1, 20), "^[^\n]*") .. '"'
end

overlay.wording.ill_formed = "ill formed expression"
overlay.wording.syntax_problems = merged(wording.syntax_problems, {
  ["<statement> expected"] = false,
  ["malformed number"] = "invalid numeral format",
})

function overlay.wording.syntax_place(source)
  return "chunk `" .. sub(wording.chunk(source), 1, 50) .. "'"
end

function overlay.wording.frame(frame, kind, name)
  local chunk, line = wording.chunk(frame.source), frame.line > 0 and format(" at line %d", frame.line) or ""
  if kind then
    local label = kind == "global" and "function " .. name or "`" .. name .. "' tag method"
    return "\t" .. label .. line .. " [in file " .. chunk .. "]"
  end
  local label = frame.what == "main" and "main of " .. chunk or format("function (%s:%d)", chunk, frame.defined)
  return "\t" .. (frame.what == "C" and chunk or label) .. line
end

-- The file functions have two upvalues, which count as arguments.
overlay.wording.hidden_arguments = { readfrom = 2, writeto = 2, appendto = 2, read = 2, write = 2 }

local bad_argument = wording.bad_argument
function overlay.wording.bad_argument(position, name, problem)
  return bad_argument(position + (wording.hidden_arguments[name] or 0), name or "???", problem)
end

function overlay.wording.bad_tag(tag)
  return format("tag %d is not result of `newtag'", tag)
end

function overlay.wording.fixed_method(event, _, tag)
  return format("settagmethod: cannot change tag method `%s' for tag %d", event, tag)
end

return overlay
