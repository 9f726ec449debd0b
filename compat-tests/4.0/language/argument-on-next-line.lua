function show(x) print(type(x) == "table" and x.name or x) return show end
show
{name = "first"}
[[
second]]
{"list"; name = "third", [1 + 1] = 2}
"fourth"
t = {show = function(self, x) show(x) end}
t:show
{name = "fifth", name = "sixth"}
