--[[oldmoon: migrated; assigns strlower]] local old = require "oldmoon_lua40"; old.share("strlower"); local plain = strlower
function strlower(text) return old.join({"<", plain(text), ">"}, 3) end
function report(title, ...) local arg = old.table({n = select("#", ...), ...});
  old.write(old._OUTPUT, strlower(title))
  for i = 1, arg.n do old.write(" ", old.tostring(arg[i])) end
  old.write("\n")
end
