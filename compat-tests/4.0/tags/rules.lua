-- Which tag methods may be set, and what the tag functions return.
function _ERRORMESSAGE(message) print("  error: " .. message) end
function show(code) print(code) dostring("print('', " .. code .. ")") end
events = {"gettable", "settable", "index", "getglobal", "setglobal", "add", "sub", "mul", "div",
          "pow", "unm", "lt", "concat", "gc", "function"}
function allowed(t)
  local names = ""
  for i = 1, getn(events) do
    local old = call(gettagmethod, {t, events[i]}, "x", nil)
    if call(function() settagmethod(%t, events[%i], %old) return 1 end, {}, "x", nil) then
      names = names .. " " .. events[i]
    end
  end
  return names
end
for t = 0, 5 do print(t, allowed(t)) end
mine = newtag()
print("new", allowed(mine))
show('settagmethod(mine, "add", print), settagmethod(mine, "add", nil) == print')
show('settagmethod(mine, "le", print)') show('settagmethod(mine, "eq", print)')
show('settagmethod(mine, "add", 1)') show('settagmethod(mine, "add")') show('settagmethod(99, "add", print)')
show('settagmethod(tag(1), "add", print)') show('settagmethod(tag({}), "gettable", print)')
show('gettagmethod(mine, "gc")') show('gettagmethod(-1, "add")') show('type(gettagmethod(tag(1), "pow"))')
show('settag({}, tag({}))') show('settag({}, 99)') show('settag(1, mine)') show('settag({})')
show('tag(settag({}, mine)) == mine') show('copytagmethods(newtag(), mine) - mine')
show('copytagmethods(mine, 99)')
