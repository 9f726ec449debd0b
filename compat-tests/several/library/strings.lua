-- The string functions: results and errors.
function report(message) write("  error: ", message, "\n") end
if seterrormethod then seterrormethod(report) else setfallback("error", report) end
release = strsub(_VERSION_ or _VERSION, 5, 7)
function put(a, b, c, d) write("  ", tostring(a), " ", tostring(b), " ", tostring(c), " ", tostring(d), "\n") end
function show(code) write(code, "\n") dostring("local a, b, c, d = " .. code .. " put(a, b, c, d)") end
function count(a, b) return type(a) .. type(b) end
show('strsub("hello", -3), strsub("hello", 2, -2), strsub("hello", 0), strsub("hello", 2, 9)') show('strsub("a")')
show('ascii("abc", 2)') show('ascii("abc", -1)') show('ascii("")') show('strlen({})') show('strrep("ab", 2), strupper(1/3)')
if release <= "3.0" then
  show('strset("[a-e]"), strset("%d")') show('strset("ab")')
end
if release >= "3.1" then
  show('strchar(72, 105), strbyte("\\200"), strlen("a\\0b")') show('strchar(256)') show('strfind("a\\0", "%z")')
end
show('strfind("aab", "a+")') show('strfind("a+b", "a+")') show('strfind("aab", "a-b")') show('strfind("xf", "%x")')
show('strfind("abc", "c", -1)') show('strfind("abc", "", 5)') show('strfind("a.c", ".", 1, 1)')
show('strfind("f(a(b))", "(%b())")') show('strfind("abab", "(ab)%1")') show('strfind("a]", "[%]]")')
show('strfind("a", "[a")') show('strfind("a", "%")') show('strfind("a", "%1")')
if release == "2.5" or release == "3.0" or release == "3.2" then
  show('strfind("a", "(a")')
end
show('strfind("aaaaaaaaaa", strrep("(a)", 10))')
show('gsub("abc", "b*", "-")') show('gsub("", "$", "end")') show('gsub("abc", "(b)", "%1%%")')
show('gsub("aaa", "a", "b", 2)') show('gsub("ab", "(a)", count)') show('gsub("ab", "a", count)') show('gsub("a", "a", nil)')
show('format("%5.1f|%-3d|%x|%c", 1/3, 2.9, 255, 65)') show('format("%q", "a\\"\\n")')
show('format("%2$s %1$s", "a", "b")') show('format("%G", 1e-10)') show('format("%y", 1)') show('format("%d")')
show('strlen(format("%100d", 1))')
