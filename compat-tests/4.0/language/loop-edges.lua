-- Loop bounds, steps, control variables and scopes at their edges.
for i = 1, 2, 0.25 do write(i, " ") end print()
for i = 0, 0.3, 0.1 do write(i, " ") end print()
for i = "1", "3" do write(type(i), i, " ") end print()
for i = 3, 1 do write("never") end
for i = 1, 3, 0 do write("never") end
n = 0
for i = 3, 1, 0 do n = n + 1 if n == 4 then break end end print(n)
for i = 1, 10 do write(i, " ") i = i * 2 end print()
for i = 10, 1, -1 do write(i, " ") i = i - 3 end print()
for i = 1, 3 do local i = i * 10 write(i, " ") end print()
for i = 2^53 - 2, 2^53 - 1 do write(i, " ") end print()

function noisy(value) write("<", value, ">") return value, 100 end
for i = noisy(1), noisy(2), noisy(1) do write(i) end print()
i = "outer" for i = 1, strlen(i) do end print(i)

kept = {}
for i = 1, 3 do kept[i] = function() return %i end end
print(kept[1](), kept[3]())

t = {10, 20, 30, 40}
for k, v in t do v = 0 t = nil write(k, " ") end print()
for k, v in {10, 20, 30, 40} do write(v, " ") k = k + 1 if k > 4 then break end end print()

done = nil
repeat local done = 1 setglobal("done", n > 5) n = n + 1 until done
print(n)
while 1 do repeat do break end until nil n = 0 break end print(n)
