-- In the C locale, strings compare by their bytes. A test for Windows runs this in Portuguese.
function _ERRORMESSAGE(message) print(message) end

function compare()
  local words = {"zero", "\225gua", "Bola", "ave", "bola\0b", "bola", "bola\0\225"}
  sort(words)
  for i = 1, getn(words) do write(gsub(gsub(words[i], "%z", "0") .. "", "\225", "A'") .. " ") end
  print("a" < "B", "\225" > "b", "\225" <= "b", "a" >= "a", "a\0" > "a", 1 < 2)
end

compare()
setlocale(locale or "C", "collate")
compare()
setlocale("C")
compare()
call(function() return "a" < 1 end, {}, "x")
call(function() return "a" > 1 end, {}, "x")
