-- Character classes as the dialect reads them, spelt so that every Lua 5 reads them alike.
local use = ...
local dialect = use("dialect")

local byte, char, find, sub = string.byte, string.char, string.find, string.sub

local classes = {}

local function literal(character)
  return find(character, "%p") and "%" .. character or character
end

-- What follows a `%` stands for itself, unless it names a class.
local function escape(letter)
  return find(dialect.class_letters, string.lower(letter), 1, true) and "%" .. letter or literal(letter)
end

local EMPTY_RANGE = "b-a"

-- The ends of a range cannot be escaped, so one with punctuation there is spelt out.
local function range(low, high)
  if not find(low .. high, "%p") then return low .. "-" .. high end
  local members = {}
  for code = byte(low), byte(high) do members[#members + 1] = literal(char(code)) end
  return table.concat(members)
end

local function set_members(text)
  local members, position = "", 1
  while position <= #text do
    local first, second, third = string.match(text, "^(.)(.?)(.?)", position)
    if first == "%" then
      members, position = members .. (second ~= "" and escape(second) or ""), position + 2
    elseif second == "-" and third ~= "" then
      members, position = members .. range(first, third), position + 3
    else
      members, position = members .. literal(first), position + 1
    end
  end
  return members == "" and EMPTY_RANGE or members
end

-- `first` is after the `[` or `[^`. A `]` there is a member.
local function set(pattern, first, opening)
  local last = first
  while last == first or sub(pattern, last, last) ~= "]" do
    if last > #pattern then return nil, dialect.unclosed_set end
    last = last + (dialect.escapes_hide_brackets and sub(pattern, last, last) == "%" and 2 or 1)
  end
  return opening .. set_members(sub(pattern, first, last - 1)) .. "]", last + 1
end

local function class(pattern, position)
  local first, second = string.match(pattern, "^(.)(.?)", position)
  if first == "[" then return set(pattern, position + (second == "^" and 2 or 1), second == "^" and "[^" or "[") end
  if first ~= "%" then return first == "." and first or literal(first), position + 1 end
  if second == "" then return nil, dialect.ends_with_escape end
  return escape(second), position + 2
end

-- The class at `position`, which of `repeats` follows it or "", and the position after both.
-- Otherwise nil and the mistake.
function classes.item(pattern, position, repeats)
  local text, rest = class(pattern, position)
  if not text then return nil, rest end
  local mark = sub(pattern, rest, rest)
  if not find(repeats, mark, 1, true) then mark = "" end
  return text, mark, rest + #mark
end

return classes
