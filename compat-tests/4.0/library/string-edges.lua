-- The plain string functions with out-of-range and wrong arguments.
function _ERRORMESSAGE(message) print("  error: " .. message) end
function show(code) print(code) dostring("print('', " .. code .. ")") end
show('strsub("hello", 0), strsub("hello", -3), strsub("hello", -9, 2), strsub("hello", 4, 2)')
show('strsub("hello", 2.9, 4.9), strsub("hello", "2", "-2"), strsub(12345, 2, 3), strsub("hello", 1, 1e10)')
show('strsub("hello")') show('strsub("hello", 1, nil)') show('strsub(nil, 1)') show('strsub("a", "b")')
show('strbyte("abc", -1), strbyte("\\255"), strbyte("\\0"), strbyte(7), ascii("A")')
show('strbyte("")') show('strbyte("abc", 0)') show('strbyte("abc", 4)') show('strbyte("abc", 1, 3)')
show('strchar(), strchar(72, "105", 33.9), strlen(strchar(0))')
show('strchar(256)') show('strchar(-1)') show('strchar("a")')
show('strrep("ab", 0), strrep("ab", -1), strrep("ab", 2.9), strrep(1, "3"), strrep("a", 2, "-")')
show('strrep("a")') show('strlen(1/3), strlen("a\\0b"), strlen(1e100)') show('strlen({})')
show('strupper(1e100), strlower("MiXed 1"), strbyte(strupper("\\233"))') show('strlower()')
show('"a\\0b" < "a\\0c", "a" < "a\\0", "" < "a", "Z" < "a", "\\200" > "z"')
show('"10" + " 5 ", "1e1" * 1, "0x10" + 0, -"2", "2" ^ "3", 10 == "10"')
