-- The file functions with unusual and wrong arguments.
function _ERRORMESSAGE(message) print("  error: " .. message) end
function show(code) print(code) dostring("print('', " .. code .. ")") end
writeto("a.txt") write("one two\n12 rest\nlast") writeto()
function from(...)
  local file = openfile("a.txt", "r")
  tinsert(arg, 1, file)
  return call(read, arg)
end
show('from("*w", "*w", "*line", "*number")') show('from("*n", "*l")') show('from("*w", "*n", "*l")')
show('from(0, 2.9, "2")') show('from(100, 0)') show('from("*a", "*a", "*l")') show('from("")')
show('from("*x")') show('from("*")') show('from({})') show('from(nil)')
show('from("%a+{ }", "%a*{\\n}", "%d?%d?%d?")') show('from("{{%a}%a}%a")') show('from("one!")')
show('from("%a}")') show('from("{%a")') show('from("[a")') show('from("%")') show('from("[^ ]-")')
show('write(nil)') show('write("a", {})') show('write(_STDOUT, 1, _STDOUT)')
show('openfile("a.txt")') show('openfile("absent", "r")') show('openfile("a.txt", "z")')
show('openfile(".", "w")') show('readfrom({})') show('readfrom(nil)') show('appendto()') show('writeto("")')
show('closefile()') show('closefile("a.txt")') show('flush(1)') show('seek()')
file = openfile("a.txt", "r")
show('seek(file, "end", -4), read(file, "*a"), seek(file), seek(file, "set", 100)')
show('seek(file, "set", -1)') show('seek(file, "middle")') show('seek(file, "set", "x")')
closefile(file)
show('read(file)') show('write(file, "x")') show('closefile(file)') show('seek(file)') show('readfrom(file)')
show('remove("absent")') show('rename("absent", "b")') show('rename("a.txt")') show('getenv()')
show('execute("exit 3"), execute("true")') show('execute()') show('date("plain %%")') show('date("")')
show('setlocale("C"), setlocale("no such locale"), setlocale("C", "numeric")') show('setlocale("C", "x")')
_INPUT = 5
show('read()')
_OUTPUT = nil
show('write("x")')
