-- The metatables of tagged tables: one for each tag, and one for each proxy.
local use = ...
local raise, tags, wording = use("errors/raise"), use("tables/tags"), use("errors/wording")
local note_tagging = use("tables/traversal").note_tagging

local metatables = {}

-- For each tag: its `metamethods`, the `members` that have to have them, and the `shared` one.
local families = {}

local function family_of(tag)
  families[tag] = families[tag] or { metamethods = {}, members = setmetatable({}, { __mode = "k" }) }
  return families[tag]
end

function metatables.register(metatable, tag)
  local family = family_of(tag)
  for name, metamethod in next, family.metamethods do metatable[name] = metamethod end
  metatable.__tag, family.members[metatable] = tag, true
  return metatable
end

function metatables.set_metamethod(tag, name, metamethod)
  local family = family_of(tag)
  family.metamethods[name] = metamethod
  for metatable in next, family.members do metatable[name] = metamethod end
end

local function first_shared(tag)
  local methods = tags.methods[tag]
  local function index(t, key)
    if key == nil then raise.message(wording.nil_index) end
    local method = methods.index
    if method then return method(t, key) end
  end
  family_of(tag).shared = metatables.register({ __index = index }, tag)
  return families[tag].shared
end

function metatables.untracked(tag)
  note_tagging()
  local family = families[tag]
  return family and family.shared or first_shared(tag)
end

function metatables.retagged(_, tag)
  return metatables.untracked(tag)
end

-- Gives `t` the tag's metatable only if the tag has a method.
function metatables.if_needed(t, tag)
  return next(tags.methods[tag]) and setmetatable(t, metatables.untracked(tag)) or t
end

return metatables
