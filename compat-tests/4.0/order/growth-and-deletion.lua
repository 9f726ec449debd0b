-- Traversal order as a table grows, loses keys and takes them back.
function keys(t) for k, v in t do write(k, " ") end print() end
words = {"north", "south", "east", "west", "up", "down", "in", "out", "left", "right", "back"}
t = {}
for i = 1, getn(words) do t[words[i]] = i keys(t) end
t.east, t.up, t.out = nil keys(t)
t.up = 1 keys(t)
for i = 1, 12 do t["room" .. i] = i t["room" .. i - 1] = nil end keys(t)
for k, v in t do t[k] = nil end
t.b = 1 t.a = 2 t.c = 3 keys(t)

t = {} t.ghost = nil t.phantom = nil t.x = 1 t.y = 2 t.z = 3 keys(t)
t = {a = 1, b = nil, c = 3, d = nil, e = 5} keys(t)
t = {} for i = 10, 1, -1 do t[i] = i end keys(t)
t = {} for i = 1, 10 do t[i * 100] = i end keys(t)
t = {} for i = -3, 3 do t[i] = i t[i + 0.5] = i end keys(t)
t = {"a", "b", "c"; x = 1, y = 2} keys(t)
t = {} for i = 1, 9 do tinsert(t, i) end keys(t)
tremove(t, 1) tremove(t) rawset(t, "extra", 1) keys(t)
function arguments(...) keys(arg) end
arguments(1, 2, 3) arguments(1, nil, 3, 4, 5, 6, 7, 8)
t = {} for i = 1, 5 do t[strrep("long key ", 5) .. i] = i end
foreach(t, function(k, v) write(v, " ") end) print()
