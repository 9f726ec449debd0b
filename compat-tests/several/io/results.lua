-- What the file functions return, and how they fail.
function report(message) write("  error: ", message, "\n") end
if seterrormethod then seterrormethod(report) else setfallback("error", report) end
release = strsub(_VERSION_ or _VERSION, 5, 7)
function put(a, b, c, d) write("  ", tostring(a), " ", tostring(b), " ", tostring(c), " ", tostring(d), "\n") end
function show(code) write(code, "\n") dostring("local a, b, c, d = " .. code .. " put(a, b, c, d)") end
writeto("a.txt") write("12 one two\n", 1/3, "\nlast") writeto()
function from(pattern)
  readfrom("a.txt")
  local first = read(pattern)
  local following = read(".")
  readfrom()
  return first, following
end
show('from("%d%d*")') show('from("%d+")') show('from("%d*!")') show('from("!")') show('from("")')
show('from("{%d{%d}%s}%a*")') show('from("%d}")') show('from("*n")') show('from("*l")') show('from("*w")')
show('from(1)') show('from("[a")') show('from(".*")') show('from(nil)')
show('type(readfrom("a.txt"))') show('read("%d*", "{ }%a*")') show('read(), read(), read(), read()')
show('read(".*"), read(".?"), read(".")') show('type(readfrom())')
show('readfrom("absent")') show('writeto("absent/a.txt")') show('appendto("absent/a.txt")') show('readfrom({})')
show('type(write(""))') show('write(nil)') show('remove("absent")') show('rename("absent", "b")')
show('type(readfrom("|echo piped")), read(), type(readfrom())') show('execute("exit 2")') show('date("")')
if release >= "3.0" then
  show('_INPUT == _STDIN, _OUTPUT == _STDOUT') show('type(write(_STDOUT, "  by handle"))') show('read(_STDIN, ".")')
end
if release == "3.2" then
  file = openfile("a.txt", "r")
  show('seek(file, "end", -4), read(file, "*a"), seek(file)') show('type(flush()), type(closefile(file))') show('read(file)')
end
if release >= "3.0" then
  _INPUT = nil
  show('read()')
end
