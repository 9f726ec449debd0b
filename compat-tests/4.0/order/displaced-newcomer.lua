-- A key that fills the table by moving another one out counts as having a value.
function show(t) for k,v in t do write(k," ") end print() end
t = {nil, 2, 3; aec = 8, ["bZq)"] = 8, name = nil} t[11] = 1 t[5.5] = 1 show(t)
t = {1, 2, nil, 4, 5, nil, 7} tremove(t) tinsert(t, 10, "x") tremove(t, 2) show(t)
-- Items are stored 31 at a time, last first, so the first of equal keys wins only within a batch.
for distance = 29, 32 do
  local source = "return {k = 'first'"
  for i = 1, distance do source = source .. ", f" .. i .. " = 1" end
  print(dostring(source .. ", k = 'last'}").k)
end
