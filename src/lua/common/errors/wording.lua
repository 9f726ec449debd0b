-- Lua 4.0's messages. A dialect's overlay replaces the ones that it words otherwise.
local find, format, match, sub = string.find, string.format, string.match, string.sub

local wording = {
  nil_index = "table index is nil",
  invalid_next = "invalid key for `next'",
  no_power = "undefined operation",
  stack_overflow = "stack overflow",
  no_value = "value expected",
  error_title = "error: ",
  traceback_title = "stack traceback:\n",
  -- A dialect's own words for messages of the natives.
  natives = {},
}

-- `text` as C sees it: up to its first zero byte.
function wording.c_string(text)
  local zero = find(text, "\0", 1, true)
  return zero and sub(text, 1, zero - 1) or text
end

-- `action` is "index", "call", "concat" or "perform arithmetic on". `origin`, if known, is
-- such as "local x".
function wording.wrong_operand(action, kind, origin)
  local place, name = match(origin or "", "^(%a+) (.*)$")
  if not place then return "attempt to " .. action .. " a " .. kind .. " value" end
  return "attempt to " .. action .. " " .. place .. " `" .. sub(name, 1, 40) .. "' (a " .. kind .. " value)"
end

function wording.wrong_comparison(left, right)
  if left == right then return "attempt to compare two " .. left .. " values" end
  return "attempt to compare " .. left .. " with " .. right
end

function wording.bad_argument(position, name, problem)
  return format("bad argument #%d to `%s' (%s)", position, sub(name or "?", 1, 50), problem)
end

function wording.wrong_type(expected, found)
  return expected .. " expected, got " .. found
end

-- Names a chunk in a buffer of `room` bytes. `source` is "@file", "=name" or the chunk's text.
function wording.chunk(source, room)
  local mark, name = sub(source, 1, 1), sub(source, 2)
  if mark == "=" then return sub(name, 1, room - 1) end
  if mark == "@" then
    return "file `" .. (#name > room - 13 and "..." .. sub(name, 13 - room) or name) .. "'"
  end
  local start = sub(source, 1, math.min((find(source, "\n", 1, true) or #source + 1) - 1, room - 17))
  return 'string "' .. start .. (#start < #source and '..."' or '"')
end

function wording.syntax_error(problem, token, line, source)
  local place = format("at line %d in ", line) .. wording.chunk(source, 80)
  return problem .. ";\n  last token read: `" .. sub(token, 1, 30) .. "' " .. place
end

local LABELS = { global = "function `%s'", field = "method `%s'", ["tag-method"] = "`%s' tag method" }

-- A frame of the stack, given the kind and name of its function, if it has any.
function wording.function_at(frame, kind, name)
  local chunk = wording.chunk(frame.source, 60)
  local line = frame.line > 0 and format(" at line %d", frame.line) or ""
  if kind then return format(LABELS[kind] or LABELS.global, sub(name, 1, 50)) .. line .. " [" .. chunk .. "]" end
  if frame.what == "main" then return "main of " .. chunk .. line end
  if frame.what == "C" then return chunk end
  return format("function <%d:", frame.defined) .. chunk .. ">" .. line
end

-- A line of a traceback.
function wording.frame(frame, kind, name)
  return format("%4d:  ", frame.number) .. wording.function_at(frame, kind, name)
end

function wording.bad_tag(tag)
  return format("tag %d was not created by `newtag'", tag)
end

-- `kind` is the name of the type whose own tag it is.
function wording.fixed_method(event, kind)
  local suffix = (kind == "table" or kind == "userdata") and " with default tag" or ""
  return "cannot change `" .. event .. "' tag method for type `" .. kind .. "'" .. suffix
end

function wording.failed_assertion(reason)
  return "assertion failed!  " .. sub(reason, 1, 90)
end

return wording
