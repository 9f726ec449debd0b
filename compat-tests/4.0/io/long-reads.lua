-- Thousands of mixed formats on one stream, so that each meets the end of a buffer in many ways.
seed = 1
function draw(n) seed = mod(seed * 16807, 2147483647) return mod(seed, n) + 1 end
function pick(list) return list[draw(getn(list))] end

PIECES = {
  "ore", "Wood", " ", " ", "\n", "\n", ",", "\t", "#", '"', "12", "-7", "3.25", "0", "-0", "007", "1e3", "2e", ".5",
  "5.", "1.5.5", "0x1F", "+4", "12345678901234567890", strrep("x", 300), strrep(" ", 70),
}
writeto("data")
for i = 1, 12000 do write(pick(PIECES)) end
writeto()

FORMATS = {
  "*w", "*l", "*n", "*n", 1, 1, 0, 3, 100, ".", "..", "{%A*}%a+", "[^,]*{,}", "{[^#]*}#", "%d*%d", "%a?%a", "{%s*}",
  '{[^"]*"}[^"]*{"}', "%d+{%.}%d+", "%l*%u*%s?", "[^\n]*{\n}", "%a*[ ,]",
}

function digest(title, file, can_seek)
  local sum, count = 0, 0
  repeat
    local a, b
    if draw(4) == 1 then a, b = read(file, pick(FORMATS), pick(FORMATS))
    elseif draw(9) == 1 then a = read()
    else a = read(pick(FORMATS)) end
    local text = tostring(a) .. "|" .. tostring(b)
    if can_seek and draw(400) == 1 then text = text .. seek(file, "cur", draw(3) - 2) end
    sum = mod(sum * 31 + strlen(text) * 7 + strbyte(text) + strbyte(text, ceil(strlen(text) / 3)), 1000003)
    count = count + 1
  until not a and not read(file, 1)
  print(title, count, sum)
  readfrom()
end

digest("file", readfrom("data"), 1)
digest("update", readfrom(openfile("data", "r+")), 1)
digest("pipe", readfrom((getenv("COMSPEC") and "|type" or "|cat") .. " data"))
remove("data")
