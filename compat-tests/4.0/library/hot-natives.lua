-- The library gives the same answers and errors once a loop has been compiled.
function _ERRORMESSAGE(message) print(message) end
function churn(subject)
  local sum = 0
  for i = 1, 20000 do
    local text = format("%5.2f:%s", i / 8, strupper("key" .. i))
    local _, last, whole, word = strfind(i < 20000 and text or subject, "(%d+)%.%d+:(%a+)")
    local lower, count = gsub(strlower(word), "[ke]", "<>")
    local doubled = gsub(text, "(%d)", function(digit) return digit * 2 end)
    sum = sum + last + tonumber(whole) + strlen(lower) + count + strlen(doubled) + floor(i ^ 2 / 7) + strlen(i / 3)
  end
  print(sum)
end
churn("1.5:END")
call(churn, {{}}, "x")
