-- Old Lua's `%q` leaves a CR as it is, and old Lua reads it back. To Lua 5 it ends the line, and
-- leaves the string unfinished.
local find, match, sub = string.find, string.match, string.sub

local function after_quoted(source, start)
  local stop = "[\\" .. sub(source, start, start) .. "]"
  local position = find(source, stop, start + 1)
  while position and sub(source, position, position) == "\\" do position = find(source, stop, position + 2) end
  return (position or #source) + 1
end

-- The position after the comment or long string at `start`, or else after its one byte.
local function after_other(source, start)
  local level = match(source, "^%[(=*)%[", start) or match(source, "^%-%-%[(=*)%[", start)
  if level then return match(source, "%]" .. level .. "%]()", start) or #source + 1 end
  return match(source, "^%-%-[^\n]*()", start) or start + 1
end

-- After a backslash, a CR is the line end that it escapes.
local function escaped(backslashes)
  return #backslashes % 2 == 0 and backslashes .. "\\r" or nil
end

local carriage_returns = {}

-- `source`, with `\r` for each CR between quotes.
function carriage_returns.escape(source)
  local pieces, position = {}, 1
  while position <= #source do
    local start = find(source, "[\"'[-]", position) or #source + 1
    local is_quoted = find(source, "^[\"']", start)
    local after = is_quoted and after_quoted(source, start) or after_other(source, start)
    local token = sub(source, start, after - 1)
    pieces[#pieces + 1] = sub(source, position, start - 1)
    pieces[#pieces + 1] = is_quoted and string.gsub(token, "(\\*)\r", escaped) or token
    position = after
  end
  return table.concat(pieces)
end

return carriage_returns
