-- A `getglobal` method for nil is asked only for globals that have no value, whatever is set after it.
present = 1
settagmethod(tag(nil), "getglobal", function(name) return "no " .. name end)
print(present, absent, rawget(globals(), "absent"), getglobal("other"))
present, absent = nil, 2
print(present, absent)
settagmethod(tag(nil), "setglobal", function(name, _, value) rawset(globals(), name, value * 10) end)
fresh, absent = 3, 4
print(fresh, absent, present)
settagmethod(tag(nil), "getglobal", nil)
print(fresh, present)
