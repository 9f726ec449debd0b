-- Fallbacks, which came before tag methods: one is a method for every type's own tag at once.
local use = ...
local events, metamethods, tags = use("library/tags"), use("tables/metamethods"), use("tables/tags")

local fallbacks = {}

local TYPES = { tags.USERDATA, tags.NIL, tags.NUMBER, tags.STRING, tags.TABLE, tags.FUNCTION, tags.C_FUNCTION }

-- The fallbacks that stand for several events.
local GROUPS = { arith = { "add", "sub", "mul", "div", "pow", "unm" }, order = { "lt", "le", "gt", "ge" } }

function fallbacks.install(name, method)
  for _, event in ipairs(GROUPS[name] or { name }) do
    for _, tag in ipairs(name == "getglobal" and { tags.NIL } or TYPES) do
      if events.allows(tag, event) then metamethods.set_method(tag, event, method) end
    end
  end
end

function fallbacks.exists(name)
  return GROUPS[name] or events.all[name]
end

return fallbacks
