local verses = {["one\ntwo\nthree"] = 3}
verses["one\ntwo\nthree" .. "!"] = 4
print(verses[ [[one
two
three]] ], verses["one\ntwo\nthree" .. "!"])
