-- The order in which operands, targets and fields are evaluated and stored.
function say(value) write(tostring(value), " ") return value end
function three() return 1, 2, 3 end
function none() end
t = {}
t[say("a")], t[say("b")] = say(1), say(2), say(3) print()
x, x = 1, 2 print(x)
t.k, t.k = 1, 2 print(t.k)
do local i = 1 t[i], i = "old index", 2 print(t[1], t[2]) end
do local a, a = 1, 2 print(a) end
print(say(1) > say(2), say(3) <= say(4), say(5) >= say(6))
print(say("a") .. say("b") .. say("c"))
t = {say(1), say(2); [say(1)] = say("field")} print(t[1])
t = {[1] = "field"; "item"} print(t[1])
t = {a = 1, a = 2} print(t.a)
print(three(), three()) print((three())) print(none(), none()) print((none()))
print(nil or three()) print(1 and three()) print(-three())
a, b, c = 0, (three()) print(a, b, c)
function varargs(first, ...) return first, arg.n, arg[1] end
print(varargs()) print(varargs(three())) print(varargs(nil, nil))
print(2^3^2, -2^2, 2^-1, not 1 == 2, 1 .. 2 + 3, 1 < 2 == 1, - -1)
print(-0, 0 * -1, 1/0, -1/0, 1e15, 1e16, 2^63, 9007199254740993, 1e-5)
