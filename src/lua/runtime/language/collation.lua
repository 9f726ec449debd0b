-- Orders strings by the locale. That takes a call for each comparison, so this is loaded only once a
-- script has named `setlocale`.
local use = ...
local collate, support = use("natives").internal.collate, use("language/support")

local type = type

use("links").collate = collate

---@return boolean
function support.precedes(left, right)
  if type(left) == "string" and type(right) == "string" then return collate(left, right) < 0 end
  return left < right
end

---@return boolean
function support.follows(left, right)
  if type(left) == "string" and type(right) == "string" then return collate(left, right) > 0 end
  return right < left
end

use("errors/backend").swap_operands[support.follows] = true
