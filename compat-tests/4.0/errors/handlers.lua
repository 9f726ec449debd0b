-- Error handlers that are absent, nested, replaced or themselves at fault.
function _ERRORMESSAGE(message) print("outer:", message) end
function fail() error("first") end
print(call(fail, {}, "x"))
print(call(fail, {}, "x", nil))
print(call(fail, {}, "x", function(m) print("own:", m) return "ignored" end))
print(call(fail, {}, "x", "not a function"))
print(call(error, {}, "x"))
print(call(error, {42}, "x"))
print(call(error, {{}}, "x"))
print(call(assert, {nil; n = 1}, "x"))
print(call(assert, {nil, 7; n = 2}, "x"))
print(call(assert, {}, "x"))

-- Without "x" the error goes on outwards, but is reported once.
print(dostring("call(fail, {}, '', function(m) print('inner:', m) end) print('not reached')"))
print(dostring("call(fail, {}) print('not reached')"))

local calls = {n = 0}
print(call(fail, {}, "x", function(m)
  %calls.n = %calls.n + 1
  print("attempt", %calls.n, m)
  if %calls.n < 3 then error("again") end
end))
print(call(fail, {}, "x", function(m) print(m, dostring("return 'evaluated in a handler'")) end))
print(call(fail, {}, "x", function(m) print(call(fail, {}, "x", print)) end))
print(call(fail, {}, "x", fail))

print(dostring("sort({2, 1}, fail)"))
print(dostring("gsub('a', 'a', fail)"))
print(dostring("foreach({1}, fail)"))
_ERRORMESSAGE = nil
print(dostring("fail()"))
