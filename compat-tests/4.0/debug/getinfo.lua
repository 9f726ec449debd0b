-- What getinfo says about functions and active calls.
function _ERRORMESSAGE(message) print("  error: " .. message) end
function show(code) print(code) dostring("print('', " .. code .. ")") end
function describe(level)
  local info = getinfo(level + 1)
  print(info.what, info.name, info.namewhat, info.currentline, info.linedefined, info.nups)
end
function global() describe(1) end
local t = {}
function t.field() describe(1) end
function t:method() describe(1) end
local unnamed = function() local copy = %t describe(1) end
global() t.field() t:method() unnamed()
function tail() return describe(1) end
tail()
call(describe, {1})
foreachi({1}, function() describe(1) describe(2) end)
settagmethod(tag(t), "index", function() describe(1) end)
local absent = t.absent
settagmethod(tag(t), "index", nil)
dostring("\ndescribe(1)")
dostring("local i = getinfo(1) print(i.source, i.short_src)", "named")

function fields(info)
  local names = {}
  for name, value in info do tinsert(names, name) end
  sort(names)
  return call(format, {strrep("%s ", getn(names)), names[1], names[2], names[3], names[4]})
end
show('fields(getinfo(global, "S")), fields(getinfo(global, "lu")), fields(getinfo(global, "nf"))')
show('getinfo(global).func == global, getinfo(global).currentline, getinfo(global).name')
show('getinfo(tinsert).what, getinfo(tinsert).short_src, getinfo(tinsert).linedefined')
show('getinfo(0).name, getinfo(100)') show('getinfo("x")') show('getinfo(1, "?")')
