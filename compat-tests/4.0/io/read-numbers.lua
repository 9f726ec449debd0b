-- What "*n" accepts, and what it leaves unread.
function probe(text)
  writeto("n.txt") write(text) writeto()
  readfrom("n.txt")
  local number = read("*n")
  print(format("%q", text), number, "[" .. read("*a") .. "]")
  readfrom()
end
samples = {
  "12", "  \n\t12 ", "+3", "-.5", "5.", ".", "-", "--1", "- 1", "1e3", "1E+3x", "1e", "1e+", "1ex",
  "1.2.3", "1,5", "007", "12abc", "abc", "", "  ", "0x1F", "0x", "0xg", "0x1p4", "0x.8", "1e999",
  "1e-999", "inf", "-Infinity!", "info", "ink", "nothing", "-0", "1-2", strrep("1", 250),
}
for i = 1, getn(samples) do probe(samples[i]) end
