-- Enough short reads and writes to cross many buffer ends, in every mixture.
writeto("data")
for i = 1, 30000 do write(i, " ", i / 7, ",", strrep("ab", mod(i, 5)), "\n") end
print(call(write, {"lost? ", {}, "no"}, "x", nil))
writeto()

local sum = 0
function note(sum, text)
  if not text then return sum + 1 end
  text = text .. "$"
  return mod(sum * 31 + strlen(text) * 7 + strbyte(text), 1000003)
end

local formats = {1, ".", "*l", "*n", "*w", "[^,]*{,}", 3, "1", "%d?", 0, "{%s*}%S+"}
local file = readfrom("data")
for round = 1, 60000 do
  local format = formats[mod(round * round, 13) + 1]
  if not format then
    local a, b, c = read(1, "*w", ".")
    sum = note(note(note(sum, a), b), c)
  elseif mod(round, 3) == 0 then
    sum = note(sum, read(file, format))
  else
    sum = note(sum, read(format))
  end
  if mod(round, 10000) == 0 then print(sum, seek(file)) end
end

seek(file, "set")
local count, char = 0, read(1)
while char do
  count, sum = count + 1, note(sum, char)
  char = read(".")
end
print(count, sum, read(1), seek(file))
readfrom()
print(call(read, {file, 1}, "x", nil))
