-- The events that line and call hooks receive.
function _ERRORMESSAGE(message) print("  error: " .. message) end
function show(code) print(code) dostring("print('', " .. code .. ")") end
function sum(n)
  local total = 0
  for i = 1, n do
    total = total + i
  end
  if total > 100 then
    total = 100
  else
    total = total * 2
  end
  while n > 0 do
    n = n - 1
  end
  return total
end
function line(number) write(number, " ") end
setlinehook(line)
sum(2)
setlinehook()
print()

function outer() tinsert({}, sum(1) .. "") return strlen("abc") end
function event(kind) write(kind, ":", getinfo(2).name or "?", " ") end
setcallhook(event)
outer()
setcallhook()
print()

function nothing() end
show('setlinehook(nothing), setlinehook() == nothing')
show('setcallhook(nothing), setcallhook(nil) == nothing')
show('setlinehook(1)')
