-- Calls one name of a support module with all kinds of arguments, and shows what comes of each.
local module, name = ...
local value = require(module)[name]
local function echo(...) return ... end
local calls = {
  { "ab" }, { 2, 3 }, { { 3, 1, 2 } }, { "12", 16 }, { "ab", "(b)" }, { "ab", "b", "%%" }, { "ab", "(b)", echo },
  { { 5 }, 1 }, { { 5 }, 1, 2 }, { { 5 }, echo }, { echo, { 1 } }, { echo, { 1 }, "xp" }, { error, {}, "x" },
  { "%5s %d", "a", 1.5 }, { "arith", echo }, { 2, "pow" }, { -1, "pow" }, { echo }, {},
}
io.stdout:write(type(value), "\n")
for _, arguments in ipairs(type(value) == "function" and calls or {}) do
  local results = table.pack(pcall(value, table.unpack(arguments)))
  for index = 1, results.n do io.stdout:write(tostring(results[index]), " ") end
  io.stdout:write("\n")
end
