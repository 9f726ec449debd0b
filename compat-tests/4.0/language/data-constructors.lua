-- Constructors that run once, or are long, are built from data, around the values that are not constant.
function note(value) write(tostring(value), " ") return value, "extra" end

unit = {
  note(1), nil, {note(2), -3, {}}, -0.5, note(nil), "a\0b";
  name = note("scout"), [7.5] = {at = {note(4)}, none = missing}, ["end"] = 1e300,
}
print(unit[1], unit[2], unit[3][1], unit[3][2], unit[4], unit[5], strlen(unit[6]), unit[7])
print(unit.name, unit[7.5].at[1], unit[7.5].at[2], unit[7.5].none, unit["end"])

-- Every run gives tables of its own.
maker = dostring("return function() return {" .. strrep("{1, 2; kind = 'a'}, ", 100) .. "} end")
first, second = maker(), maker()
first[1].kind, first[1][3] = "b", 3
print(first[1].kind, first[2].kind, second[1].kind, getn(first[1]), getn(first[2]), getn(second))

-- Values that are not constant may be very many, and hold constructors in turn.
calls = 0
function count(t) calls = calls + 1 return t or calls end
list = dostring("return {" .. strrep("{count(), count{x = count(), y = {count()}}},\n", 6000) .. "}")
print(getn(list), calls, list[6000][1], list[6000][2].x, list[6000][2].y[1])

-- A record with very many keys can lose and regain one.
text = ""
for i = 1, 300 do text = text .. "k" .. i .. " = " .. i .. ", " end
record = dostring("return {" .. text .. "}")
record.k7 = nil
record.k7, record.k301 = 7, 301
sum = 0
for _, value in record do sum = sum + value end
print(sum)
