print(0.1, 1 / 3, 16777216 + 1, sqrt(2), tonumber("0.7"), "0.1" * 3, PI, random())
print(format("%.10f %.10f", 0.1, 1 / 3), 16777217 == 16777216)
