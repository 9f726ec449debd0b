-- Lua 4.0's messages. A dialect's overlay replaces the ones that it words otherwise.
local find, format, match, sub = string.find, string.format, string.match, string.sub

local wording = {
  nil_index = "table index is nil",
  invalid_next = "invalid key for `next'",
  no_power = "undefined operation",
  stack_overflow = "stack overflow",
  traceback_title = "stack traceback:\n",
}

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

return wording
