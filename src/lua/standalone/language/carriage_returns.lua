-- Old Lua reads a CR inside a string as it is, and its `%q` writes one so. To Lua 5 it ends the
-- line: that leaves a quoted string unfinished, and puts an LF in a long one.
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

local function has_lone_cr(text)
  return find(text, "\r[^\r\n]") or sub(text, -1) == "\r"
end

local ESCAPES = { ["\r"] = "\\r", ["\n"] = "\\\n", ["\\"] = "\\\\", ['"'] = '\\"' }

-- The long string `token` between quotes, on as many lines.
local function quoted(token)
  local _, first_line_end, text = match((string.gsub(token, "\r\n", "\n")), "^%[(=*)%[(\n?)(.*)%]%1%]$")
  return text and '"' .. string.gsub(text, '[\r\n\\"]', ESCAPES) .. '"' .. first_line_end or token
end

local carriage_returns = {}

-- `source`, with `\r` for each CR in a string. If a lone CR also stands outside, it is the line
-- end of this source, and long strings stay as they are.
function carriage_returns.escape(source)
  if not has_lone_cr(source) then return source end
  local pieces, long_strings, position, ends_lines = {}, {}, 1, false
  while position <= #source do
    local start = find(source, "[\"'[-]", position) or #source + 1
    local is_quoted = find(source, "^[\"']", start)
    local after = is_quoted and after_quoted(source, start) or after_other(source, start)
    local code, token = sub(source, position, start - 1), sub(source, start, after - 1)
    pieces[#pieces + 1] = code
    pieces[#pieces + 1] = is_quoted and string.gsub(token, "(\\*)\r", escaped) or token
    if find(token, "^%[") and has_lone_cr(token) then long_strings[#long_strings + 1] = #pieces end
    ends_lines = ends_lines or has_lone_cr(code) or find(token, "^%-%-.*\r[^\r\n]")
    position = after
  end
  for _, index in ipairs(ends_lines and {} or long_strings) do pieces[index] = quoted(pieces[index]) end
  return table.concat(pieces)
end

return carriage_returns
