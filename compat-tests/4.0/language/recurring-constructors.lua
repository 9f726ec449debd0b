-- A constructor means the same the thousandth time that a large chunk has it.
function two() calls = calls + 1 return calls, "extra" end

function show(value)
  if type(value) ~= "table" then return tostring(value) end
  local text = "{"
  for key, item in value do text = text .. key .. "=" .. show(item) .. " " end
  return text .. "}"
end

local forms = {
  '{id=two(), name="n", owner=nobody, at={1, two()}}',
  '{1, nil, 3; ["a b"]=1 < 2, [7]=-1, ["true"]=not 1}',
  '{x=1; "a", {{{two()}}}}',
  '{' .. strrep("1,", 39) .. '{two(), {k=2, k=3}}}',
  '{f=(function() return 1 end) and 2; {}}',
}
for i = 1, getn(forms) do
  calls = 0
  local list = dostring("return {" .. strrep(forms[i] .. ",\n", 1000) .. "}")
  list[1000].added = 1
  print(getn(list), calls, show(list[1]), show(list[999]), show(list[1000]))
end

-- More kinds of constructor than get special treatment, as statements.
function keep(t) last = t end
local text = ""
for kind = 1, 12 do text = text .. strrep("keep{z=1, k" .. kind .. "=2, m=3}\n", 100) .. "print(show(last))\n" end
dostring(text)

function _ERRORMESSAGE(message) print(message, getinfo(2).currentline) end
dostring("t = {" .. strrep("{a=1, b=2},\n", 1000) .. "{a=1,\nb=nothing.field}}")
