-- `-` stops at the first place from which the rest of the pattern matches, whatever starts that.
local subjects = {"", "  key = (a (b)) c;  ", "aXaXXb", "x--y->z", "ab\0ab"}
local patterns = {
  "(.-)", "(.-)$", "^%s*(.-)%s*$", "(.-)=", "(.-)%s*=", "(.-)%b()", "(%a-)X?b", "(.-)(%u+)(%l-)$",
  "(%a)(.-)%1", "(.-)%-%-?>", "([^;]-)%s-;", "(a-)(X-)b", "%s*%b()", "X*b", "%s-$", "(.-)%z(.-)b",
}
for i = 1, getn(patterns) do
  for k = 1, getn(subjects) do
    local first, last, one, two, three = strfind(subjects[k], patterns[i])
    write(format("%s %s %q %q %q ", tostring(first), tostring(last), one or "", two or "", three or ""))
    local replaced, count = gsub(subjects[k], patterns[i], "#")
    write(format("%q %d\n", replaced, count))
  end
end
