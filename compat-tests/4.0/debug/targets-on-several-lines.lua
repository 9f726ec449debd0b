function assign(b, t)
  a,
  b,
  t.c,
  d =
  1, 2, 3, 4
  e =
    5
  local f,
    g =
    6, 7
  return
    a, b, t.c, d, e, f, g
end
setlinehook(function(line) write(line, " ") end)
print(assign(0, {}))
