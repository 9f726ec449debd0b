print(0.1, 1 / 3, 16777216 + 1, sqrt(2), tonumber("0.7"), "0.1" * 3, PI, random())
