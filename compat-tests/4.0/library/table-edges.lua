-- The list functions with holes, odd sizes and wrong arguments.
function _ERRORMESSAGE(message) print("  error: " .. message) end
function show(code) print(code) dostring("print('', " .. code .. ")") end
function dump(t)
  local text = "n=" .. tostring(t.n)
  for i = -1, 6 do if t[i] then text = text .. " " .. i .. ":" .. t[i] end end
  return text
end
function after(action, t, ...)
  tinsert(arg, 1, t)
  local result = call(action, arg)
  return dump(t), result
end
show('getn{n = "3"}, getn{n = 2.9}, getn{n = -1}, getn{[2.5] = 1}, getn{[-4] = 1}, getn{1, nil, 3}')
show('getn()') show('getn("text")')
show('after(tinsert, {1, 2}, 5, "far")') show('after(tinsert, {1, 2}, 0, "zero")')
show('after(tinsert, {1, 2}, nil)') show('after(tinsert, {1, 2}, 1, "a", "b")')
show('after(tinsert, {1, 2}, "2", "a")') show('after(tinsert, {1, 2}, 1.9, "a")')
show('after(tinsert, {1, 2}, "x", "a")') show('after(tinsert, {1, 2, 3; n = 1}, "a")')
show('tinsert(nil, 1)')
show('after(tremove, {})') show('after(tremove, {1, 2, 3}, 1)') show('after(tremove, {1, 2, 3}, 5)')
show('after(tremove, {1, 2, 3}, 0)') show('after(tremove, {1, 2, 3}, nil)') show('tremove({})')
show('after(sort, {3, 1, 2; n = 2})') show('after(sort, {"b", "B", "a", "10", "9"})')
show('after(sort, {1, "a"})') show('after(sort, {3, nil, 1})') show('after(sort, {2, 1}, nil)')
show('after(sort, {2, 1}, 5)') show('after(sort, {1, 2, 3, 4, 5}, function() return 1 end)')
show('foreachi({1, nil, 3}, print)') show('foreachi({4, 5}, function(i, v) return v, i end)')
show('foreach({4, 5}, function(i, v) return v, i end)') show('foreach({}, 1)') show('foreachi(1, print)')
