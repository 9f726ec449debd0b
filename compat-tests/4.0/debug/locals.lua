-- getlocal and setlocal see the script's own variables, in order.
function _ERRORMESSAGE(message) print("  error: " .. message) end
function show(code) print(code) dostring("print('', " .. code .. ")") end
function list()
  local i = 1
  while getlocal(2, i) do
    local name, value = getlocal(2, i)
    write(name, "=", type(value) == "table" and "table" or tostring(value), " ")
    i = i + 1
  end
  print()
end
object = {}
function object:method(true, ...)
  local a, b = 1
  list()
  do local a = "shadow" list() end
  for i = 5, 5 do list() end
  for k, v in {"item"} do list() end
  local last = list()
end
object:method("first", "extra")

local captured = "upvalue"
function closure(x) local y = %captured list() end
closure(1)

function change() print(setlocal(2, 2, "changed"), setlocal(2, 9, "absent")) end
function target(a, b) change() return a, b end
print(target(1, 2))
list()
show('getlocal(100, 1)') show('getlocal(1, 0)') show('getlocal(1)') show('setlocal(1, 1)')
