-- Strings that differ only in their literals keep their own values, names and tables.
function _ERRORMESSAGE(message) print(message, getinfo(2).source, getinfo(2).currentline) end

t = {{name = "one"}, {name = "two"}}
for i = 1, 3 do
  print(dostring("return t[" .. i .. "].name, '" .. strrep("x", i) .. "\\0', -" .. i .. ".5") == "one")
  dostring("kept" .. mod(i, 2) .. " = {[" .. i .. "] = 'at', n = " .. i .. "}")
  dostring("local sum = 0\nfor k = 1, " .. i .. " do sum = sum + k end\nprint(sum + '" .. 2 * i .. "')")
  dostring("x = t[('absent')]." .. "field + " .. i)
end
print(kept0[2], kept0[3], kept1[3], kept1[1], kept0.n, kept1.n)

-- One of them runs another, and then fails.
function run(depth) if depth > 0 then dostring("run(" .. depth - 1 .. ") x = nothing + " .. depth) end end
run(3)

-- More literals than can be shared.
for i = 1, 2 do print(dostring("return 0" .. strrep(" + " .. i, 100))) end
