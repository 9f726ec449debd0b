-- A running function's locals, as the original lists them: without the compiler's own, and with
-- the slots of a `for` loop under their old names.
local use = ...
local frames = use("errors/frames")

local type, find, match, getlocal, setlocal = type, string.find, string.match, debug.getlocal, debug.setlocal

local locals = {}

local LOOP_SLOTS = { index = true, last = true, step = true, next = true, subject = true, key = true }

-- Turns a loop's own slots, which come before its variables, into the original's.
local function add_variable(list, entry, hidden)
  if #hidden > 0 and type(hidden[1].value) == "function" then
    list[#list + 1] = { name = "(table)", value = hidden[2].value }
  end
  list[#list + 1] = entry
  if #hidden > 0 and type(hidden[1].value) ~= "function" then
    list[#list + 1] = { name = "(limit)", value = hidden[2].value }
    list[#list + 1] = { name = "(step)", value = hidden[3].value }
  end
end

-- The `name` and `value` of each local of the script's frame `number`, where 0 is the library
-- function that asks; or nil if there is no such frame. If `chosen` picks an entry of that list,
-- the variable gets `value`.
function locals.visit(number, chosen, value)
  local frame = number >= 0 and frames.collect(number + 1)[number + 1]
  if not frame then return nil end
  local list = {}
  for _, level in ipairs(frame.what == "C" and {} or { frame.level, table.unpack(frame.parts) }) do
    local hidden = {}
    for index = 1, 255 do
      local name, current = getlocal(level, index)
      if not name then break end
      local own = frames.own_name(name)
      local entry = { name = own and match(own, "^local_(.*)") or name, value = current, level = level, index = index }
      if find(name, "^%(for ") or LOOP_SLOTS[own] then
        hidden[#hidden + 1] = entry
      elseif not find(name, "^%(") and not frames.own_name(entry.name) then
        add_variable(list, entry, hidden)
        hidden = {}
      end
    end
  end
  local target = chosen and chosen(list)
  if target and target.index then setlocal(target.level, target.index, value) end
  return list, target and target.index and target
end

return locals
