-- Variables, dates and locales, as Windows's C library has them.
print(getenv("comspec") == getenv("COMSPEC"), type(getenv("Path")), getenv("no such variable"))
function shape(format) local text = gsub(date(format), "%d", "9") return text end
print(shape("%x"), shape("%X"), shape("%Y-%m-%d %H:%M:%S %j %%"), shape("%c"))
print(strfind(date("%#d"), "^[1-9]%d?$") ~= nil)
print(setlocale("C"), setlocale("no such locale"))
