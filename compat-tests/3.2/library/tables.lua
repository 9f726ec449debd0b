-- The list and traversal functions of 3.2.
function _ERRORMESSAGE(message) write("  error: ", message, "\n") end
function put(a, b, c, d) write("  ", tostring(a), " ", tostring(b), " ", tostring(c), " ", tostring(d), "\n") end
function show(code) write(code, "\n") dostring("local a, b, c, d = " .. code .. " put(a, b, c, d)") end
t = {3, 1, 2}
show('getn(t), getn{n = 1.5}, getn{[7] = 1}') show('getn(1)')
show('tinsert(t, 4), tinsert(t, 1, 5), t.n, t[1]') show('tremove(t), tremove(t, 1), t.n, t[4]') show('tremove({})')
show('sort(t) == t, t[1], t[3]') show('sort({1, {}})') show('sort(t, 1)')
show('foreachi(t, put)') show('foreach({5}, function(k, v) return v, k end)') show('foreach(t)')
show('foreachvar(function(name, value) if value == t then return name end end)')
show('next({5}, 2)') show('nextvar("never defined")') show('nextvar(1)')
show('call(error, {"hidden"}, "x", nil)') show('call(error, {"shown"}, "x", put)') show('call(getn, {t}, "p").n')
show('dostring("x =", "named")') show('type(seterrormethod(put))')
