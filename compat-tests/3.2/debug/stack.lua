-- The debug library of 3.2.
$debug
function inspect()
  local info = getstack(2)
  print(info.kind, info.name, info.where, info.current, info.def_line)
  local locals = getlocal(2)
  print(locals.a, locals.b, getlocal(2, 1))
  print(getlocal(2, "b"))
  setlocal(2, "b", "changed")
end
function target(a)
  local b = "original"
  inspect()
  return b
end
print(target(1))
print(funcinfo(target).def_line, funcinfo(print).kind, getstack(1).kind, getstack(50))
function short()
  x = 1
  y = 2
end
setlinehook(function(line) write(line, " ") end) short() setlinehook()
print()
setcallhook(function(f, file, line) write(f and "call " .. line or "return", "; ") end)
short()
setcallhook()
print()
