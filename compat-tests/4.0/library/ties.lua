-- A number that lies exactly between two texts takes the even one.
print(999999999999984.25, 999999999999984.75, -999999999999980.25, 4503599627370495.5, 1000000000000000.5)
print(format("%.0f %.0f %.1f %.2f %#.0f %6.1f|%-+7.2f|", 0.5, 2.5, 0.25, 1.125, 4.5, -8.25, 0.625))
print(format("%.2g %.3g %.1g %#.2g %.1e %.2G %.2g", 10.5, 100.5, 250, 10.5, 1.25, 1050000, 0.125))
print(tonumber("4.9e294209727"), tonumber("4.9e-294209727"), tonumber("1e0000002"))
-- `sort` asks the method of either operand.
Heavy = newtag()
settagmethod(Heavy, "lt", function(a, b) return tag(b) == Heavy end)
list = {settag({}, Heavy), 2, 1}
sort(list)
print(list[1], list[2], type(list[3]))
