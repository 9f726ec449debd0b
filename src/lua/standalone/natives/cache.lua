local MAX_ENTRIES = 500

---A table that makes each of its values when it is first asked for, and keeps a bounded number.
---@param make fun(key: any): any
---@return table
return function(make)
  local count = 0
  return setmetatable({}, {
    __index = function(cache, key)
      local value = make(key)
      if value == nil then return nil end
      if count == MAX_ENTRIES then
        for known in next, cache do cache[known] = nil end
        count = 0
      end
      cache[key], count = value, count + 1
      return value
    end,
  })
end
