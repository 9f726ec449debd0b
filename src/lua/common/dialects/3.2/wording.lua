-- Lua 3.2's messages. They name no variables.
local use = ...
local wording = use("errors/wording")

local format, match, sub = string.format, string.match, string.sub

local overlay = { wording = {} }

overlay.frames = { names_by_call = false }

overlay.wording.nil_index = "unexpected type to index table"
overlay.wording.invalid_next = "bad argument #2 to function `next' (key not found)"
overlay.wording.raw_index = "indexed expression not a table in rawgettable"
overlay.wording.stack_overflow = "stack size overflow"
overlay.wording.error_title, overlay.wording.traceback_title = "lua error: ", "Active Stack:\n"

overlay.wording.operand_errors = {
  index = "indexed expression not a table",
  call = "call expression not a function",
  concat = "unexpected type for concatenation",
  compare = "unexpected type in comparison",
  ["perform arithmetic on"] = "unexpected type in arithmetic operation",
}

function overlay.wording.wrong_operand(action)
  return wording.operand_errors[action]
end

function overlay.wording.wrong_comparison()
  return wording.operand_errors.compare
end

function overlay.wording.bad_argument(position, name, problem)
  local detail = (problem or "") ~= "" and " (" .. problem .. ")" or ""
  return format("bad argument #%d to function `%s'", position, sub(name or "?", 1, 50)) .. detail
end

function overlay.wording.wrong_type(expected)
  return expected .. " expected"
end

function overlay.wording.chunk(source, room)
  if source == "=C" or sub(source, 1, 1) == "(" then return "(C code)" end
  if sub(source, 1, 1) == "@" then return "file `" .. sub(source, 2, room - 12) .. "'" end
  local shown = math.min((string.find(source, "\n", 1, true) or room) - 1, room - 13)
  local whole = "string `" .. source .. "'"
  return #source + 1 < shown and whole or sub(whole, 1, #"string `" + shown) .. "...'"
end

overlay.wording.syntax_problems = {
  ["<statement> expected"] = "unexpected token",
  ["<name> expected"] = "`NAME' expected",
  ["<name> or `...' expected"] = "NAME or `...' expected",
  ["<name> or `[' expected"] = "NAME or `[' expected",
  ["upvalue must be global or local to immediately outer scope"] = "cannot access a variable in outer scope",
  ["malformed number"] = "invalid numeric format",
}

overlay.wording.ill_formed = "ill-formed expression"

-- After some expressions, it first checks that the next token could follow any.
local AFTER_CHECKED = { ["}"] = true, ["]"] = true, ["then"] = true, ["do"] = true }

function overlay.wording.syntax_problem(problem, token)
  local may_follow = match(token, "^[%a_)%]};,]") and token ~= "nil" and token ~= "not" or token == "<eof>"
  if AFTER_CHECKED[match(problem, "^`(.-)' expected")] and not may_follow then return wording.ill_formed end
  return wording.syntax_problems[problem] or problem
end

function overlay.wording.syntax_place(source)
  return wording.chunk(source, 80)
end

function overlay.wording.syntax_error(problem, token, line, source)
  token = token == "" and "<eof>" or sub(token, 1, 50)
  local place = format("at line %d in ", line) .. wording.syntax_place(source)
  return wording.syntax_problem(problem, token) .. ";\n  last token read: `" .. token .. "' " .. place
end

function overlay.wording.frame(frame, kind, name)
  return "  " .. wording.function_at(frame, kind, name)
end

function overlay.wording.fixed_method(event, kind)
  local suffix = (kind == "table" or kind == "userdata") and " with default tag" or ""
  return "cannot change tag method `" .. event .. "' for type `" .. kind .. "'" .. suffix
end

function overlay.wording.failed_assertion(reason)
  return "assertion failed!  " .. sub(reason, 1, 100)
end

return overlay
