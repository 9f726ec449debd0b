-- Lua 3.0's messages.
local use = ...
local merged, wording = use("library/overlays").merged, use("errors/wording")

local find, format, match, sub = string.find, string.format, string.match, string.sub

local overlay = { wording = {} }

overlay.wording.stack_overflow = "stack overflow"
overlay.wording.no_power = "unexpected type at arithmetic operation"
overlay.wording.operand_errors = merged(wording.operand_errors, {
  ["perform arithmetic on"] = "unexpected type at arithmetic operation",
  compare = "unexpected type at comparison",
})
overlay.wording.raw_index = "indexed expression not a table in raw gettable"
overlay.wording.hidden_arguments = {}

overlay.wording.natives = {
  ["invalid option in `format'"] = "invalid format option in function `format'",
  ["string or function expected"] = "",
  ["global variable `_INPUT' is not a file handle"] = "global variable _INPUT is not a file handle",
  ["global variable `_OUTPUT' is not a file handle"] = "global variable _OUTPUT is not a file handle",
}

function overlay.wording.chunk(source)
  if source == "=C" then return "(C)" end
  if sub(source, 1, 1) == "@" then return sub(source, 2) end
  return "(dostring) >> " .. match(sub(source, 1, 20), "^[^\n]*")
end

-- Its parser is generated, and has one message for every mistake of grammar.
function overlay.wording.syntax_error(problem, token, line, source)
  if problem == "unknown pragma" then problem = "invalid pragma" end
  if find(problem, "^ambiguous") then token = sub(token, 1, -2) end
  local is_lexical = find(problem, "pragma") or find(problem, "%$") or find(problem, "^ambiguous")
    or find(problem, "^too many")
  local place = format('" at line %d in file ', line) .. wording.chunk(source)
  return (is_lexical and problem or "syntax error") .. ';\n> last token read: "' .. token .. place
end

function overlay.wording.fixed_method(event, _, tag)
  return format("cannot change internal method `%s' for tag %d", event, tag)
end

function overlay.wording.failed_assertion()
  return "assertion failed!"
end

return overlay
